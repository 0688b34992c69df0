llgen_unittest(Lex AutomatonTest.cpp LazyTest.cpp TableLexerTest.cpp LINK llgenTestSupport)
