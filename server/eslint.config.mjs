// The type checker knows the browser's names, so that is left to it.
import js from "@eslint/js";

export default [js.configs.recommended, { rules: { "no-undef": "off", eqeqeq: "error", "prefer-const": "error" } }];
