import a.Service;

@Deprecated
open module org.example {
  requires transitive static java.sql;
  requires transitive;
  exports a.b to c, d.e;
  opens a.b;
  uses Service;
  provides Service with a.One, a.Two;
}
