// Helpers for the views. Text goes into the page only as text nodes, never as markup.

/**
 * The page's element with this id, which must be of this kind.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
    const element = document.getElementById(id);
    if (!(element instanceof kind)) {
        throw new Error(`index.html has no ${kind.name} called ${id}`);
    }
    return element;
}

/** @param {string} id */
export const byId = (id) => find(id, HTMLElement);

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
    const element = document.createElement(tag);
    element.className = className;
    element.append(...children);
    return element;
}

/**
 * Calls back with the files that the user picks through the button with this id.
 * @param {string} id  with "-input" after it, that of a hidden file input
 * @param {(files: File[]) => void} take
 */
export function onPick(id, take) {
    const input = find(`${id}-input`, HTMLInputElement);
    byId(id).onclick = () => input.click();
    input.onchange = () => {
        const files = [...(input.files ?? [])];
        input.value = ""; // so that the same file can be picked again
        if (files.length > 0) {
            take(files);
        }
    };
}

/**
 * Has the form do this when it is submitted, or on Ctrl-Return.
 * @param {string} id
 * @param {() => void} act
 */
export function onSubmit(id, act) {
    const form = find(id, HTMLFormElement);
    form.onsubmit = (event) => {
        event.preventDefault();
        act();
    };
    form.onkeydown = (event) => {
        if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
            form.requestSubmit();
        }
    };
}

/**
 * @param {string} name
 * @param {Blob | string} contents
 */
export function download(name, contents) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * Such as "1,200 cycles".
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
    return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

const LONGEST_SHOWN = 1000000;

/**
 * The start of a text that is too long to lay out, with a note, or else the whole.
 * @param {string} text
 */
export function abridge(text) {
    return text.length <= LONGEST_SHOWN
        ? text
        : `${text.slice(0, LONGEST_SHOWN)}\n\n[The rest is not shown here. The download has it all.]\n`;
}
