llgen_unittest(Lex AutomatonTest.cpp LazyTest.cpp LineTokensTest.cpp
  TableLexerTest.cpp LINK llgenTestSupport)
