// The codes for looking things up.
import type { Explanations } from "./explanation.js";

export const answerCodes = {
  ERRORS_ELSEWHERE: {
    meaning:
      "The policy has errors, but none that is known to be in what you asked for. So you get an answer, which may lack what a faulty entry or file holds.",
    cure: "Run `netiron validate`, and correct the errors. `netiron apply` refuses the policy until then.",
  },
  NOT_FOUND: {
    meaning: "The policy has no service, customer or VLAN that fits what you asked for.",
    cure: "Check the spelling, or give a part of the customer's name. See [Look up a customer](../tasks/show.md).",
  },
  ROUTER_DIFFERS: {
    meaning: "With `--live`, the answer is about what the router runs now, and that is not what the policy says.",
    cure: "Pass `--with-policy` for the answer with the policy laid over it. `netiron plan` lists the differences.",
  },
} satisfies Explanations;
