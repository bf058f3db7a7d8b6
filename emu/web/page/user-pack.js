// The file user.pack, held in memory and stored in IndexedDB.
//
// The store has each block of the file that was ever written, under its number, and under "head"
// the file's length and a generation. A commit is one transaction, so the store is always the file
// as it was at some moment, which is all that the system's own commit rule needs. A commit that
// finds another generation than the one loaded writes nothing: two tabs never mix their sectors.

import { seeker } from "./file-system.js";

/** @import { StreamOperations } from "./machine.js" */
/** @import { Keeping } from "./messages.js" */
/** @typedef {{generation: number, length: number}} Head */

const BLOCK_BYTES = 32768;
const PACK_BYTES = 823 * 19 * 24 * 512; // the machine can read no further
const STORE = "user.pack";

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function answer(request) {
    return new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
    });
}

function openDatabase() {
    const request = indexedDB.open("cdc6600", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    return answer(request);
}

export class UserPack {
    /** @type {IDBDatabase | undefined} */
    #database;
    /** @type {Map<number, Uint8Array<ArrayBuffer>>} */
    #blocks = new Map();
    /** @type {Set<number>} */
    #unstored = new Set();
    #length = 0;
    #generation = 0;
    #isReplaced = false;
    #isDue = false;

    /** @type {Keeping} */
    keeping = "shared";

    /** If the browser will store nothing, the pack starts blank. */
    async load() {
        try {
            const database = await openDatabase();
            const store = database.transaction(STORE).objectStore(STORE);
            const numbers = IDBKeyRange.bound(0, Infinity);
            const [head, keys, blocks] = await Promise.all([
                /** @type {Promise<Head | undefined>} */ (answer(store.get("head"))),
                answer(store.getAllKeys(numbers)),
                answer(store.getAll(numbers)),
            ]);
            this.#blocks = new Map(keys.map((key, index) => [Number(key), blocks[index]]));
            this.#length = head?.length ?? 0;
            this.#generation = head?.generation ?? 0;
            this.#database = database;
        } catch {
            this.keeping = "failed";
        }
    }

    /** @param {Blob} file */
    async replace(file) {
        const bytes = new Int8Array(await file.slice(0, PACK_BYTES).arrayBuffer());
        this.#blocks.clear();
        for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
            const part = bytes.subarray(at, at + BLOCK_BYTES);
            if (part.some((byte) => byte !== 0)) {
                this.#write(part, at);
            }
        }
        this.#length = bytes.length;
        this.#isReplaced = this.#isDue = true;
    }

    /** This tab may now store its changes, unless another has stored some meanwhile. */
    keep() {
        if (this.keeping === "shared") {
            this.keeping = "kept";
            this.#isDue = true;
        }
    }

    /** The file must not be written until this is done. A failure is tried again at the next change. */
    async commit() {
        const mayStore = this.keeping === "kept" || this.keeping === "failed";
        if (this.#database && this.#isDue && mayStore) {
            this.#isDue = false;
            this.keeping = await this.#store(this.#database).catch(() => "failed");
        }
    }

    /**
     * @param {IDBDatabase} database
     * @returns {Promise<Keeping>}
     */
    async #store(database) {
        const transaction = database.transaction(STORE, "readwrite", { durability: "strict" });
        const store = transaction.objectStore(STORE);
        /** @type {Head | undefined} */
        const head = await answer(store.get("head"));
        if ((head?.generation ?? 0) !== this.#generation) {
            return "stale";
        }
        if (this.#unstored.size === 0 && !this.#isReplaced) {
            return "kept";
        }
        try {
            if (this.#isReplaced) {
                store.clear();
            }
            this.#unstored.forEach((number) => store.put(this.#blocks.get(number), number));
            store.put({ generation: this.#generation + 1, length: this.#length }, "head");
        } catch (error) {
            transaction.abort();
            throw error;
        }
        await new Promise((resolve, reject) => {
            transaction.oncomplete = resolve;
            transaction.onabort = reject;
        });
        this.#generation++;
        this.#unstored.clear();
        this.#isReplaced = false;
        return "kept";
    }

    toBlob() {
        const blank = new Uint8Array(BLOCK_BYTES);
        const length = Math.ceil(this.#length / BLOCK_BYTES);
        const blocks = Array.from({ length }, (_, number) => this.#blocks.get(number) ?? blank);
        return new Blob(blocks).slice(0, this.#length);
    }

    /**
     * Cuts a transfer at the blocks' edges.
     * @param {Int8Array} bytes
     * @param {number} position
     */
    *#parts(bytes, position) {
        for (let done = 0; done < bytes.length;) {
            const offset = (position + done) % BLOCK_BYTES;
            const part = bytes.subarray(done, done + BLOCK_BYTES - offset);
            yield { number: Math.floor((position + done) / BLOCK_BYTES), offset, part };
            done += part.length;
        }
    }

    /**
     * @param {Int8Array} bytes
     * @param {number} position
     */
    #write(bytes, position) {
        for (const { number, offset, part } of this.#parts(bytes, position)) {
            const block = this.#blocks.get(number) ?? new Uint8Array(BLOCK_BYTES);
            block.set(part, offset);
            this.#blocks.set(number, block);
            this.#unstored.add(number);
        }
        this.#length = Math.max(this.#length, position + bytes.length);
        this.#isDue = true;
    }

    /** @type {StreamOperations} */
    operations = {
        read: (_stream, heap, at, length, position) => {
            const count = Math.max(0, Math.min(length, this.#length - position));
            const bytes = heap.subarray(at, at + count).fill(0);
            for (const { number, offset, part } of this.#parts(bytes, position)) {
                part.set(this.#blocks.get(number)?.subarray(offset, offset + part.length) ?? []);
            }
            return count;
        },
        write: (_stream, heap, at, length, position) => {
            this.#write(heap.subarray(at, at + length), position);
            return length;
        },
        llseek: seeker(() => this.#length),
    };
}
