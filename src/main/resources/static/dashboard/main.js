import { backtestPage } from "./pages/backtest.js";
import { createPage } from "./pages/create.js";
import { experimentPage } from "./pages/experiment.js";
import { fromFilePage } from "./pages/from-file.js";
import { listPage } from "./pages/list.js";
import { signInPage } from "./pages/sign-in.js";
import { simulationPage } from "./pages/simulation.js";
import { simulatorPage } from "./pages/simulator.js";
import { ApiError, credential, get, messageOf } from "./service/api.js";
import { button, el, emptyState, required } from "./ui/dom.js";

/** @type {[RegExp, string, Page][]} */
const ROUTES = [
  [/^\/?$/, "experiments", listPage],
  [/^\/after\/([\w.-]+)$/, "experiments", listPage],
  [/^\/new$/, "experiments", createPage],
  [/^\/experiments\/(\w[\w.-]*)\/?$/, "experiments", experimentPage],
  [/^\/experiments\/(\w[\w.-]*)\/segments\/(.+)$/, "experiments", experimentPage],
  [/^\/from-file$/, "experiments", fromFilePage],
  [/^\/backtest$/, "experiments", backtestPage],
  [/^\/simulator$/, "simulator", simulatorPage],
  [/^\/simulations\/([\w-]+)$/, "simulator", simulationPage],
];

const main = required(document.querySelector("main"));
let visit = new AbortController();

async function show() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [, path = "", query] = /^#([^?]*)(.*)/.exec(location.hash) ?? [];
  const [pattern, section, page] = ROUTES.find(([each]) => each.test(path)) ?? [/^/, "", unknownPage];
  for (const link of document.querySelectorAll("nav a[data-section]")) {
    link.ariaCurrent = link.getAttribute("data-section") === section ? "page" : null;
  }
  main.replaceChildren(el("p", { class: "loading", role: "status" }, "Loading…"));
  try {
    /** @type {Api["Access"]} */
    const { role } = await get("v1/access", signal);
    showIdentity(role);
    const [, id = "", part] = pattern.exec(path) ?? [];
    present(
      page({
        id,
        part: part && decodeURIComponent(part),
        query: new URLSearchParams(query),
        isAdmin: role === "admin",
        signal,
      }),
    );
  } catch (error) {
    if (!signal.aborted) {
      showIdentity(null);
      present(refusalPage(error));
    }
  }
}

/** @param {unknown} error */
function refusalPage(error) {
  if (error instanceof ApiError && (error.status === 401 || (error.status === 403 && credential.get()))) {
    return signInPage(show);
  }
  return el(
    "div",
    {},
    el("h1", {}, "The dashboard cannot load"),
    emptyState(messageOf(error), button("Try again", show, "primary")),
  );
}

function unknownPage() {
  return el("div", {}, el("h1", {}, "No such page"), el("a", { href: "#/" }, "See all experiments"));
}

/**
 * Focus goes to the heading, as it would after a real page load.
 * @param {HTMLElement} page
 */
function present(page) {
  main.replaceChildren(page);
  const heading = required(page.querySelector("h1"));
  document.title = `${heading.textContent} · Tailbound`;
  heading.tabIndex = -1;
  scrollTo(0, 0);
  heading.focus({ preventScroll: true });
}

/** @param {string | null} role */
function showIdentity(role) {
  const signOut = button("Sign out", () => {
    credential.set(null);
    show();
  });
  required(document.getElementById("identity")).replaceChildren(
    ...(role && credential.get() ? [el("span", { class: "muted" }, role), signOut] : []),
  );
}

addEventListener("hashchange", show);
addEventListener("tailbound:unauthenticated", show);
show();
