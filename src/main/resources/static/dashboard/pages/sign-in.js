import { ApiError, credential, request } from "../service/api.js";
import { el, pageHead } from "../ui/dom.js";
import { field, form } from "../ui/form.js";

/** @param {() => void} signedIn */
export function signInPage(signedIn) {
  const expired = credential.get() != null;
  credential.set(null);
  const key = el("input", { name: "key", type: "password", required: true, autocomplete: "current-password" });

  async function signIn() {
    // A header could not carry anything else.
    if (!/^[!-~]+$/.test(key.value.trim())) {
      throw new ApiError(401, "A key has only ASCII characters, and no spaces.", "/key");
    }
    credential.set(key.value.trim());
    try {
      await request("v1/access", {});
    } catch (error) {
      credential.set(null);
      throw error instanceof ApiError && error.status === 401
        ? new ApiError(401, "The service does not know that key. Enter the secret alone, without its role.", "/key")
        : error;
    }
    signedIn();
  }

  return el(
    "div",
    { class: "narrow" },
    pageHead("Sign in"),
    el(
      "div",
      { class: "card" },
      el("p", { class: "hint" }, expired ? "Your key is no longer accepted." : "This service needs a key."),
      form("Sign in", signIn, field("API key or JWT", key, "It is kept in this tab only, until you close it.")),
    ),
  );
}
