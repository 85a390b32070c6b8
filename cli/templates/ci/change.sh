#!/bin/sh
# Runs the commands that have the write password: sh ci/change.sh apply|rollback|unlock|forget [FLAG...]
# What someone types for a manual run arrives in variables, and only ever becomes the value of one flag.
set -eu
action=$1
shift

# GitLab's STATE_TOKEN, if there is one. git reads it from the environment, so it reaches no file, URL or log.
if [ -n "${STATE_TOKEN:-}" ]; then
  git remote set-url origin "${CI_PROJECT_URL%%://*}://netiron@${CI_PROJECT_URL#*://}.git"
  git config --replace-all credential.helper ""
  # shellcheck disable=SC2016
  git config --add credential.helper '!f() { echo "password=$STATE_TOKEN"; }; f'
fi

is_newest() {
  [ "$(git rev-parse HEAD)" = "$(git rev-parse FETCH_HEAD)" ] && return
  # A commit that skips CI has no job of its own, so this one stands in if the policies are the same.
  git log -1 --format=%B FETCH_HEAD | grep -Eiq '\[(skip ci|ci skip)\]' && git diff --quiet HEAD FETCH_HEAD -- policies
}

# Jobs start in any order, and an old one can be run again. It must not undo a newer commit.
git fetch --quiet origin "refs/heads/$MAIN_BRANCH"
if ! is_newest; then
  echo "Nothing was done, since the newest commit of $MAIN_BRANCH is $(git rev-parse --short FETCH_HEAD), and not this one."
  if [ "$action" = apply ]; then
    echo "That commit's pipeline applies the policies. If it has none, run one by hand."
    exit 0
  fi
  echo "Start a new $action from $MAIN_BRANCH."
  exit 1
fi

case $action in
  apply) set -- "$@" ${SKIP_UNREACHABLE:+--skip-unreachable} ;;
  rollback | unlock) set -- "$@" "--run=${SUBJECT:?Give the ID of the run. \"npm run history\" lists them.}" ;;
  forget) set -- "$@" "--device=${SUBJECT:?Give the name of the device.}" ;;
  *) echo "The action must be apply, rollback, unlock or forget." >&2 && exit 1 ;;
esac

case $action in
  apply | rollback)
    set -- "$@" --yes \
      ${ALLOW_INTERRUPTION:+"--allow-interruption=$ALLOW_INTERRUPTION"} \
      ${ALLOW_MASS_REMOVAL:+"--allow-mass-removal=$ALLOW_MASS_REMOVAL"} \
      ${ALLOW_RATE_CUT:+"--allow-rate-cut=$ALLOW_RATE_CUT"} \
      ${OVERWRITE_HAND_CHANGES:+"--overwrite-hand-changes=$OVERWRITE_HAND_CHANGES"} \
      ${OUTSIDE_WINDOW:+"--outside-window=$OUTSIDE_WINDOW"}
    ;;
esac

# Always with the policies: they, and never a plan file, say where the password may go.
exec node_modules/.bin/netiron "$action" policies "$@" ${REASON:+"--message=$REASON"}
