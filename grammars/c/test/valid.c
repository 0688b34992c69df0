typedef int Len;
Len *p;
int f(int a) { return a * (Len)*p; }
