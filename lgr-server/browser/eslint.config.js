import js from "@eslint/js";

// The type checker knows the globals, and reports any other name that is not defined.
export default [js.configs.recommended, { rules: { "no-undef": "off" } }];
