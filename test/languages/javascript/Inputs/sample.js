#!/usr/bin/env node
// A script that uses most of the syntax, and means nothing.
var a = 1, { b, c: [d, , ...e] = [], ...f } = { b: 0x1F, "c": null, 1.5e3: true, [a]: false };
let g = 1_000n, h = 'it\'s \u{1F600}', yield = 0, await = 017
const i = /[/]\/(x)*/gi, j = `a${b}c${{ d }.d + `e`}$`;

function plain(k, l = 1, ...{ length }) {
  if (k) return; else if (l) function inner() {}
  return new.target
}
function* generate() { yield; yield* other(yield k) }
async function wait() { for await (const m of n) await m }
async function* both() { for await (m.n of yield) ; }

class Shape extends Base.Class {
  static count = 0
  #size; static async
  *[Symbol.iterator]() {}
  constructor(size) { super(size); super.x = super["y"]; this.#size = #size in this }
  get size() { return this?.#size }
  set size([value]) {}
  static async load() {}
  async *stream() {}
  static { let o };
}

outer: for (var p = 0, q = ("x" in a); p < 9; p++, --q) {
  for (let r in a) continue outer
  for (a.s in b) break
  for (var t = 0 in b);
  for ([u, v = 1] of [...w, , x,]) debugger
  for (let [y] = z; ;) do ; while (0) z
  for (a; ;) while (true) with (a) throw new Error
}
label: function labelled() {}

switch (a) { case 1: default: a; case 2: { } }
try { a } catch ({ message }) { } finally { }
try { } catch { }
try { } finally { }

a = b ? c => c : async (d, { e }) => { await e };
({ a, b = 1, c: d.e, f: [g, ...[h]], ...i } = { a, get, set: 1, async() {}, if: 2, ...j, });
(a) += b ??= (c ?? d) || e && f | g ^ h & i == j !== k <= l >>> m - n * o ** -p;
a *= b /= c %= d -= e <<= f >>= g >>>= h &= i ^= j |= k **= l &&= m ||= n;
delete a[b], void typeof !~+c, d instanceof e, f().g = new new H(1)(2).i`j`;
a?.b?.[c]?.(d).e(...f), g()?.h, i()()`j`, m().n(), k?.5:6, import("l");
[function () {}, function* b() {}, async function () {}, async function* () {}, class {}];
({}.break.case.catch.class.const.continue.debugger.default.delete.do.else.enum.export
  .extends.false.finally.for.function.if.import.in.instanceof.new.null.return.super.switch
  .this.throw.true.try.typeof.var.void.while.with.yield.await);
