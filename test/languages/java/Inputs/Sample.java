// Each form of Java 17's syntax but a module. It makes no sense as a program.
@Generated package org.example.sample;

import java.util.List;
import java.util.function.*;
import static java.lang.Math.max;
import static java.lang.Math.*;

@Marker @Single({1, @Inner, a ? b : c,}) @Normal(x = 1, y = {}) @Empty()
public abstract strictfp sealed class Sample<@A T extends Comparable<T> & java.io.Serializable, U extends T>
    extends Outer<T>.@A Inner<U> implements Runnable, a.b.Face permits Left, a.Right {
  @A public protected private static final transient volatile int a = 0, b[] = {1, 2,}, c[][] = {{}, {,}};
  byte y = 0b1_0; short s = 017; long l = 0xFFL; char ch = '\n', uni = '\u0041';
  float f = 1e3f, g = .5F; double d = 0x1.8p1, e = 1.; boolean t = true || false;
  String text = """
      A "text" block, \
      on two lines.\s""", plain = "a\t\"b\" \177", größe = null;
  Map<? extends Number, ? super int[]> @A [] maps;
  Map<@A ?, Map<@A boolean[], List<List<T[]>>>> nested;
  Outer<T>.Inner<U> inner;
  int permits, record, sealed, var, yield, module, open, non, to, with;
  ;
  static { a = 1; }
  { b = null; }

  @A public protected private <V> Sample(Outer Outer.this, V v) throws E { <V>this(v, 1); a++; }
  Sample() { super(); }
  Sample(int x) { outer.<T>super(x); }
  Sample(Outer this) { new Outer().super(); }

  @A public protected private abstract static final synchronized native strictfp
  <V> @A V[] all(@A Sample<T, U> this, final @A int first[], V @A ... rest)[] throws E, a.F;

  void statements() {
    final class Local {}
    interface Face {}
    record Point(int x) {}
    enum Kind {}
    var list = new ArrayList<>();
    a.b.C<D>[] e = f, g;
    ;
    outer: while (a < b) { if (c) continue outer; else if (d) break outer; else continue; }
    if (a.b.c) return;
    do break; while (false);
    for (;;) ;
    for (int i = 0, j = 1; i < j; ++i, j--) --a;
    for (a = 0, b(); ; ) new A();
    for (final var x : xs) assert x;
    if (a) done: while (b) for (;;) for (int x : xs) if (c) ; else ; else return;
    switch (a) {}
    switch (a) { case 1, 2: case 3: f(); g(); default: assert a : "b"; case 4: }
    synchronized (this) { throw new E(); }
    try {} catch (final A | a.B e) {} catch (C e) {}
    try {} finally {}
    try (var in = open(); out; this.err;) {} catch (E e) {} finally {}
    permits(); record(); sealed(); var();
  }

  Object expressions() {
    a = b *= c /= d %= e += f -= g <<= h >>= i >>>= j &= k ^= l[0] |= this.m = 0;
    a = b || c && d | e ^ f & g == h != i < j > k <= l >= m << n >> o >>> p + q - r * s / t % u;
    a = +-~!++b + --c + d++ - e-- + non-sealed;
    a = b instanceof List<?> && c instanceof final String[] s ? (d) : e -> f;
    f((int) -a, (A & B) c, (Runnable) () -> {}, (a) - b, (@A T[]) c);
    f(x -> x, (x, y) -> { return x; }, (int x) -> 0, (var x) -> 0, (A... xs) -> 0);
    f(A.class, a.B[].class, int[][].class, boolean.class, void.class, A.this);
    f(new <T>@A a.@A B<T>(1) { int x; }, a.new B(), a().new B<>());
    f(new int[1] @A [2][], new A<T>[n], new int[] {1}[0], new A[][] {}, a()[1][2]);
    f(super.a, A.super.b, super.<T>a(), A.super.b(), A.<T>c(), var.d(), a().<T>e());
    f(a::b, a()::<T>b, List<T>::size, super::a, A.super::a, A<T>::<U>new, int[]::new);
    return switch (a) {
      case A, B -> 1;
      case C -> { yield 2; }
      default -> throw new E();
    };
  }

  protected private static final non-sealed class Left extends Sample<A, A> {}

  interface Member {}

  enum Colour implements Face { @A RED, GREEN(1) { void f() {} }, ; Colour() {} }

  record Range<T>(@A int low, T @A ... rest) implements Face {
    public Range { check(low); }
    static int count;
  }
}

;

@A public protected private abstract static strictfp sealed interface Face<T> extends A, B permits C {
  @A public static final int LIMIT = 1;
  @A public private abstract default static strictfp void f() {}
  class Member {}
  non-sealed interface Inner {}
  ;
}

@interface Note {
  @A public abstract int[] sizes()[] default {1};
  int LIMIT = 1;
  enum Level {}
  @interface Inner {}
  ;
}
