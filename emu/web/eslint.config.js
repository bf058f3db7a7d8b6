// The linter's rules. The packages are installed in build-web, not beside this file.

import { createRequire } from "node:module";

const { configs } = createRequire(new URL("../../build-web/", import.meta.url))("@eslint/js");
const MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
    configs.recommended,
    {
        rules: {
            "no-undef": "off", // the type check knows the browser's names
            curly: "error",
            eqeqeq: "error",
            "no-eval": "error",
            "no-nested-ternary": "error",
            "no-shadow": "error",
            "no-var": "error",
            "prefer-const": "error",
            "no-restricted-properties": [
                "error",
                ...MARKUP.map((property) => ({ property, message: "Users' text must stay text." })),
            ],
        },
    },
];
