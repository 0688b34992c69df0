int f(void) {
  int n = 3
  if (n =< 4) retrun 1;
  return 0;
}
