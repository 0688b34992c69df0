#include "int.cpp"

#include <cstdio>

using namespace int_;
static_assert(Tok_EOF != Tok_NULL && Tok_plus != Tok_plus_2);
static_assert(Kw_while != Tok_less_equal && Tok_xC3_xA9 != Tok_backslash);
static_assert(Rule_class == 0 && Rule_define == 3 && Label_assert == 0);
static_assert(int_::EndOfInput == llgen::EndKind);

int main() {
  Context Shared;
  Rule Argument;
  using namespace std::string_literals;
  llgen::Source Good("good", "*/ \\ ?\?/ ?\?= \\\n \\ \" ' \0 %s p"s);
  llgen::Parsed<std::string> Sum = parseClass_2(Good, Shared, 100, Argument);
  std::printf("%zu errors, %s\n", Sum.Diagnostics.size(), Sum.Value->c_str());

  for (const char *Text : {"@ '", "@ 0 ~ '"}) {
    llgen::Source Bad("bad", Text);
    for (const llgen::Diagnostic &D : parseClass(Bad, Shared).Diagnostics)
      std::puts(D.Message.c_str());
  }
}
