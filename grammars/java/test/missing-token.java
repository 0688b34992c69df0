class A {
  void f() {
    List<String names;
  }
}
