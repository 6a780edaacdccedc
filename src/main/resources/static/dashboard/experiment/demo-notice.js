import { broken, DEMO_ROUNDS, feed, feeds } from "../service/demo.js";
import { armName, button, el, fill } from "../ui/dom.js";
import { count } from "../ui/format.js";

/** @param {string} key */
export function demoNotice(key) {
  const text = el("span");
  /** @type {string | null | undefined} */
  let leader;
  const toggle = button("", () => {
    const state = feeds.get(key);
    if (state?.running) {
      state.running = false;
    } else {
      feed(key);
    }
    update(leader);
  });
  const breaker = button(
    "",
    () => {
      if (!broken.delete(key) && leader) {
        broken.set(key, leader);
      }
      // There must be calls enough to show what follows.
      const state = feeds.get(key);
      if (state?.running) {
        state.played = 0;
      } else {
        feed(key);
      }
      update(leader);
    },
    "primary",
  );

  /** @param {string | null | undefined} recommended */
  function update(recommended) {
    leader = recommended;
    const state = feeds.get(key);
    const arm = broken.get(key);
    fill(
      text,
      "This demo calls four made-up payment processors through the real API. ",
      arm ? ["Every call to ", armName(arm), " now fails. "] : leader && ["The best so far is ", armName(leader), ". "],
      state?.running && `Call ${count(state.played)} of ${count(DEMO_ROUNDS)}.`,
      state?.failure && `It stopped: ${state.failure}`,
    );
    fill(toggle, state?.running ? "Stop" : "Send more calls");
    fill(breaker, arm ? "Heal it" : "Break this arm");
    breaker.hidden = !arm && !leader;
  }

  return { node: el("div", { class: "notice demo", hidden: true }, text, breaker, toggle), update };
}
