record Pair<T>(List<List<T>> items) {
  int half(int n) { return n >> 1; }
}
