import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const SERVER = createRequire(import.meta.url).resolve("yaml-language-server/bin/yaml-language-server");

/** Either store would be fetched from the internet. */
const OFFLINE = { schemaStore: { enable: false }, kubernetesCRDStore: { enable: false } };

interface Message {
  id?: number | string;
  method?: string;
  params?: { uri?: string; items?: { section: string }[]; diagnostics?: { message: string }[] };
}

/** The real yaml-language-server over stdio, as an editor runs it for `folder` with the setting `yaml.schemas`. */
export async function startLanguageServer(folder: string, schemas: Record<string, string | string[]> = {}) {
  const server = spawn(process.execPath, [SERVER, "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const events = new EventEmitter();
  const exited = new AbortController();
  server.on("exit", () => exited.abort());
  const next = async (event: string) => (await once(events, event, { signal: exited.signal }))[0] as Message;

  function send(message: object) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  function receive(message: Message) {
    const { id, method, params } = message;
    if (method && id !== undefined) {
      const settings = params?.items?.map(({ section }) => (section === "yaml" ? { ...OFFLINE, schemas } : {}));
      send({ id, result: settings ?? null });
    }
    events.emit(params?.uri ?? method ?? String(id), message);
  }

  let pending = Buffer.alloc(0);
  server.stdout.on("data", (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(pending.toString("latin1", 0, 64));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (!header || pending.length < end) return;
      receive(JSON.parse(pending.toString("utf8", header[0].length, end)) as Message);
      pending = pending.subarray(end);
    }
  });

  const rootUri = pathToFileURL(folder).href;
  const workspaceFolders = [{ uri: rootUri, name: "project" }];
  send({
    id: "start",
    method: "initialize",
    params: { processId: process.pid, rootUri, workspaceFolders, capabilities: {} },
  });
  await next("start");
  send({ method: "initialized", params: {} });
  await next("workspace/configuration");

  let version = 0;
  return {
    /** What the editor underlines when `file` holds `text`. */
    async problemsIn(file: string, text: string): Promise<string[]> {
      const uri = pathToFileURL(file).href;
      send({
        method: "textDocument/didOpen",
        params: { textDocument: { uri, languageId: "yaml", version: ++version, text } },
      });
      return (await next(uri)).params!.diagnostics!.map(({ message }) => message);
    },
    stop: () => void server.kill(),
  };
}
