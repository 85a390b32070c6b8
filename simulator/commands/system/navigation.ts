import { invalidInput } from "../../errors.js";
import type { ExecContext, Feature, Reply } from "../../shell/feature.js";
import { anyMode, enabledModes, globalMode, isConfiguring, privilegedMode, userMode } from "../../shell/modes.js";
import type { Mode } from "../../shell/modes.js";

function goTo({ shell }: ExecContext, mode: Mode | undefined): Reply {
  if (!mode) return { event: "logout" };
  shell.mode = mode;
  return {};
}

function configureTerminal({ shell }: ExecContext): Reply {
  shell.requireWriteAccess();
  const users = shell.others.filter(({ mode }) => isConfiguring(mode)).length + (shell.options.otherUsers ?? 0);
  shell.mode = globalMode;
  return { lines: users > 0 ? [`Warning: ${users} user(s) already in config mode.`] : [] };
}

function setPaging({ shell }: ExecContext, command: string, paging: boolean, ...lines: string[]): Reply {
  if (shell.options.refusesPagingCommands) throw invalidInput(command);
  shell.paging = paging;
  return { lines };
}

export const navigation: Feature = {
  help: {
    configure: "Enter configuration mode",
    enable: "Enter privileged mode, or enable an interface",
    end: "Leave configuration mode",
    exit: "Go up one level",
    logout: "Close the connection",
    no: "Undo a command",
    "page-display": "Turn the pager on",
    quit: "Go to user mode",
    show: "Display information",
    "skip-page-display": "Turn the pager off",
    terminal: "This terminal",
  },
  commands: [
    {
      availableIn: (mode) => !isConfiguring(mode),
      syntax: "enable [<password:text>]",
      run: ({ shell }) => (shell.mode === userMode ? { event: "enable" } : {}),
    },
    { availableIn: enabledModes, syntax: "configure terminal", run: configureTerminal },
    { availableIn: enabledModes, syntax: "end", run: (context) => goTo(context, privilegedMode) },
    { availableIn: anyMode, syntax: "exit", run: (context) => goTo(context, context.shell.mode.parent) },
    { availableIn: anyMode, syntax: "quit", run: (context) => goTo(context, userMode) },
    { availableIn: (mode) => !isConfiguring(mode), syntax: "logout", run: () => ({ event: "logout" }) },
    {
      availableIn: anyMode,
      syntax: "terminal length <lines:0-512>",
      run: (context) => setPaging(context, "length", context.args.number("lines") > 0),
    },
    {
      availableIn: enabledModes,
      syntax: "skip-page-display",
      run: (context) => setPaging(context, "skip-page-display", false, "Disable page display mode"),
    },
    {
      availableIn: (mode) => mode === privilegedMode,
      syntax: "page-display",
      run: (context) => setPaging(context, "page-display", true, "Enable page display mode"),
    },
  ],
};
