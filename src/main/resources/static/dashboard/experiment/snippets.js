import { credential } from "../service/api.js";
import { button, card, el, fill } from "../ui/dom.js";

const MOST_FALLBACKS = 5;

/** @typedef {{url: string, key: string, fallback: string, needsKey: boolean}} Target */

/**
 * By language: how to install the library from a checkout, and the code.
 * @type {Record<string, [string, (target: Target) => string]>}
 */
const SNIPPETS = {
  curl: [
    "Ask for a decision, make your call to its arm, and report the loss.",
    ({ url, key, needsKey }) => {
      const headers = `-H 'Content-Type: application/json'${needsKey ? ' -H "Authorization: Bearer $TAILBOUND_API_KEY"' : ""}`;
      return `EXPERIMENT='${url.replaceAll("'", "%27")}/v1/experiments/${key}'

DECISION=$(curl -s "$EXPERIMENT/decisions" ${headers} -d '{}')
echo "$DECISION"

ID=$(echo "$DECISION" | cut -d'"' -f4)
curl -s "$EXPERIMENT/losses" ${headers} \\
  -d "{\\"decisionId\\": \\"$ID\\", \\"loss\\": 120}"`;
    },
  ],
  Python: [
    "In a checkout of Tailbound, run: pip install ./clients/python",
    ({ url, key, fallback }) => `import os

from tailbound import Tailbound


def ask(call):
    return f"An answer from {call.arm}"  # your call goes here


with Tailbound("${url}", api_key=os.environ.get("TAILBOUND_API_KEY")) as tailbound:
    experiment = tailbound.experiment("${key}", fallback=[${fallback}])
    print(experiment.run(ask))`,
  ],
  TypeScript: [
    "In clients/typescript of a checkout, run npm ci && npm pack, and install that tarball.",
    ({ url, key, fallback }) => `import { Tailbound } from "tailbound";

const tailbound = new Tailbound("${url}", { apiKey: process.env.TAILBOUND_API_KEY });
const experiment = tailbound.experiment("${key}", { fallback: [${fallback}] });

// Your call goes here.
console.log(await experiment.run(async (call) => \`An answer from \${call.arm}\`));
await tailbound.close();`,
  ],
  Java: [
    "In a checkout, run mvn -f clients/java install, and depend on dev.tailbound:tailbound-client.",
    ({ url, key, fallback }) => `import dev.tailbound.client.Experiment;
import dev.tailbound.client.Tailbound;
import java.util.List;

public class Example {
    public static void main(String[] arguments) {
        try (Tailbound tailbound = new Tailbound("${url}", System.getenv("TAILBOUND_API_KEY"))) {
            Experiment experiment = tailbound.experiment("${key}", List.of(${fallback}));
            String answer = experiment.run(call -> "An answer from " + call.arm()); // your call goes here
            System.out.println(answer);
        }
    }
}`,
  ],
};

/** Code that calls this experiment. It never holds the API key. */
export function snippetCard() {
  const hint = el("p", { class: "hint" });
  const code = el("pre", { tabindex: 0 });
  const copied = el("span", { class: "muted", role: "status" });
  const choices = Object.keys(SNIPPETS).map((name) => button(name, () => show(name)));
  let language = "curl";
  /** @type {Target | undefined} */
  let target;

  /** @param {string} name */
  function show(name) {
    const [advice, codeFor] = SNIPPETS[name];
    if (name !== language) {
      fill(copied);
    }
    language = name;
    for (const choice of choices) {
      choice.ariaPressed = String(choice.textContent === name);
    }
    fill(hint, advice);
    fill(code, target && codeFor(target));
  }

  async function copy() {
    try {
      await navigator.clipboard.writeText(code.textContent ?? "");
      fill(copied, "Copied.");
    } catch {
      // A page that came over plain HTTP may not use the clipboard.
      getSelection()?.selectAllChildren(code);
      fill(copied, "It is selected. Copy it with your keyboard.");
    }
  }

  return {
    node: card(
      "How to call it",
      "The libraries time your call and report that as its loss, in milliseconds.",
      el("div", { class: "actions languages" }, choices),
      hint,
      code,
      el("div", { class: "actions" }, button("Copy", copy, "primary"), copied),
    ),
    /** @param {Api["Experiment"]} experiment */
    update({ key, arms }) {
      target = {
        url: new URL(".", location.href).href.replace(/\/$/, ""),
        key,
        fallback: arms
          .slice(0, MOST_FALLBACKS)
          .map((arm) => JSON.stringify(arm))
          .join(", "),
        needsKey: credential.get() != null,
      };
      show(language);
    },
  };
}
