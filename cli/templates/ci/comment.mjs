// Keeps the plan in one comment of the pull request: node ci/comment.mjs github|gitlab FILE
/* global AbortSignal, console, fetch, process */
import { existsSync, readFileSync } from "node:fs";

const MARKER = "<!-- netiron plan -->";
const NO_PLAN = "## netiron plan: failed\n\nThe job ended before it had a plan. Its log says why.";

const { env } = process;

const forges = {
  github() {
    const issues = `${env.GITHUB_API_URL}/repos/${env.GITHUB_REPOSITORY}/issues`;
    return {
      comments: `${issues}/${env.PULL_REQUEST}/comments`,
      edit: (id) => ["PATCH", `${issues}/comments/${id}`],
      // A job's token cannot ask who it is.
      isOurs: ({ user }) => user?.login === "github-actions[bot]",
    };
  },
  async gitlab() {
    const notes = `${env.CI_API_V4_URL}/projects/${env.CI_PROJECT_ID}/merge_requests/${env.CI_MERGE_REQUEST_IID}/notes`;
    const self = await request("GET", `${env.CI_API_V4_URL}/user`);
    return { comments: notes, edit: (id) => ["PUT", `${notes}/${id}`], isOurs: ({ author }) => author?.id === self.id };
  },
};

async function request(method, url, content) {
  const response = await fetch(url, {
    method,
    headers: { authorization: `Bearer ${env.COMMENT_TOKEN}`, "content-type": "application/json" },
    body: content && JSON.stringify(content),
    signal: AbortSignal.timeout(60_000),
  });
  if (!response.ok) throw new Error(`${method} ${url} was answered with ${response.status}. Check the token's rights.`);
  return response.json();
}

/** Anyone can write the marker, and other jobs write as the same author. So it takes both. */
async function findComment({ comments, isOurs }) {
  for (let page = 1; ; page += 1) {
    const found = await request("GET", `${comments}?per_page=100&page=${page}`);
    const ours = found.find((comment) => isOurs(comment) && comment.body?.startsWith(MARKER));
    if (ours || found.length === 0) return ours;
  }
}

async function comment(name, file) {
  // Without a plan the comment is replaced all the same, or it would show that of an older commit.
  const plan = (existsSync(file) && readFileSync(file, "utf8")) || NO_PLAN;
  const forge = await forges[name]();
  const earlier = await findComment(forge);
  const [method, url] = earlier ? forge.edit(earlier.id) : ["POST", forge.comments];
  await request(method, url, { body: `${MARKER}\n${plan}` });
}

try {
  if (!env.COMMENT_TOKEN) console.log("There is no COMMENT_TOKEN, so the plan is not posted.");
  // GitLab also runs this for a job that a newer push has cancelled.
  else if (env.CI_JOB_STATUS !== "canceled") await comment(...process.argv.slice(2));
} catch (error) {
  console.error(`The plan could not be posted: ${error.cause?.message ?? error.message}`);
  process.exitCode = 1;
}
