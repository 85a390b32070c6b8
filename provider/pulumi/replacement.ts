import type { Declaration } from "../../schema/resources/declaration.js";
import { unknownPaths } from "../../schema/validation/shape.js";
import { isSatisfied } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import { objectsOf, resourceTypeOf } from "../review/compile.js";
import { blankRouter } from "../review/review-policy.js";
import { review } from "../review/review.js";
import type { Routers } from "./routers.js";
import { declarationsOf, decode, type Inputs, type Outputs } from "./state.js";

// How a resource's new inputs follow on from its old ones.

export function hasUnknowns(value: unknown): boolean {
  return unknownPaths(decode(value)).length > 0;
}

export function changesAddress(olds: Inputs, news: Inputs, routers: Routers): boolean {
  return !hasUnknowns(news.device) && routers.of(olds) !== routers.of(news);
}

function dropsReferencedObject(olds: Inputs, news: Inputs): boolean {
  if (!news.declaration || !resourceTypeOf(news.declaration).isReferenced) return false;
  const router = blankRouter();
  const { declared } = review(router, { declarations: declarationsOf(news) });
  return objectsOf(declarationsOf(olds), router.hardware).some(
    ({ key }) => !declared.some((object) => object.key === key),
  );
}

/**
 * The inputs that make the engine create anew, update the dependents, and only then delete. A device that keeps its
 * name under a new address is not among them: it is mostly the same router, and the delete would strip it.
 */
export function replacingInputs(olds: Inputs, news: Inputs, routers: Routers): (keyof Inputs)[] {
  if (olds.deviceName !== news.deviceName && changesAddress(olds, news, routers)) return ["device"];
  return dropsReferencedObject(olds, news) ? ["declaration"] : [];
}

export function isOnRouter(declaration: Declaration, { qos, hardware }: RouterState): boolean {
  return objectsOf([declaration], hardware).every((object) => isSatisfied(object, qos, hardware));
}

/** What the resource already owns on the router that `news` names. */
export function inheritance(
  olds: Outputs | undefined,
  news: Inputs,
  router: RouterState,
  routers: Routers,
): Declaration[] {
  if (!olds || replacingInputs(olds, news, routers).length > 0) return [];
  const previous = declarationsOf(olds);
  if (!changesAddress(olds, news, routers)) return previous;
  // The new address may be another router after all, so only what is there exactly as we left it counts as ours.
  return previous.filter((declaration) => isOnRouter(declaration, router));
}
