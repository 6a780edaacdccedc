import { DEMO_ROUNDS, feed, feeds } from "../service/demo.js";
import { button, el, fill } from "../ui/dom.js";
import { count } from "../ui/format.js";

/** @param {string} key */
export function demoNotice(key) {
  const text = el("span");
  const toggle = button("", () => {
    const state = feeds.get(key);
    if (state?.running) {
      state.running = false;
    } else {
      feed(key);
    }
    update();
  });

  function update() {
    const state = feeds.get(key);
    fill(
      text,
      "This demo calls four made-up payment processors through the real API. The loss is latency in ms. ",
      state?.running && `Call ${count(state.played)} of ${count(DEMO_ROUNDS)}.`,
      state?.failure && `It stopped: ${state.failure}`,
    );
    fill(toggle, state?.running ? "Stop" : "Send more calls");
  }

  return { node: el("div", { class: "notice demo", hidden: true }, text, toggle), update };
}
