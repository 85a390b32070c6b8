import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import type { Forge } from "./pipelines.js";

export const COMMENT_TOKEN = "comment-s3cret";

/** Gives the URL of a server on loopback that lasts for one test. */
export async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const routes = {
  github: { list: "/repos/noc/qos/issues/7/comments", edit: "PATCH /repos/noc/qos/issues/comments/" },
  gitlab: { list: "/projects/3/merge_requests/7/notes", edit: "PUT /projects/3/merge_requests/7/notes/" },
};

/** The comments of pull request 7, behind as much of the forge's API as they need. */
export async function mockForge(forge: Forge) {
  const comments: { body: string; isOurs: boolean }[] = [];
  const { list, edit } = routes[forge];
  const shown = ({ body, isOurs }, id: number) =>
    forge === "github"
      ? { id, body, user: { login: isOurs ? "github-actions[bot]" : "someone" } }
      : { id, body, author: { id: isOurs ? 11 : 12 } };

  const url = await serve(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    const route = `${request.method} ${pathname}`;
    const answer = (status: number, value = {}) => void response.writeHead(status).end(JSON.stringify(value));
    if (request.headers.authorization !== `Bearer ${COMMENT_TOKEN}`) return answer(401);
    if (forge === "gitlab" && route === "GET /user") return answer(200, { id: 11 });
    if (route === `GET ${list}`) {
      const [page, size] = [
        Number(searchParams.get("page") ?? 1),
        Math.min(100, Number(searchParams.get("per_page") ?? 20)),
      ];
      return answer(200, comments.map(shown).slice((page - 1) * size, page * size));
    }
    if (route !== `POST ${list}` && !route.startsWith(edit)) return answer(404);
    const { body } = await json(request);
    if (route.startsWith(edit)) comments[Number(route.slice(edit.length))].body = body;
    else comments.push({ body, isOurs: true });
    answer(200);
  });
  const env =
    forge === "github"
      ? { GITHUB_API_URL: url, GITHUB_REPOSITORY: "noc/qos" }
      : { CI_API_V4_URL: url, CI_PROJECT_ID: "3" };
  return { comments, env };
}
