llgen_unittest(Lex AutomatonTest.cpp CloserTest.cpp LazyTest.cpp
  LineTokensTest.cpp TableLexerTest.cpp LINK llgenTestSupport)
