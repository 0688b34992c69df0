import "a"
import b, * as c from "b";
import d, { e, default as f, "g h" as i, } from "c";
import j from "d";

export * from "e";
export * as k from "f";
export { l as default } from "g";
export { b as "m n", c };
export var o = await import.meta.p;
export async function q() {}
