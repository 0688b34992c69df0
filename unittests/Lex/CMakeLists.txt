llgen_unittest(Lex AutomatonTest.cpp TableLexerTest.cpp LINK llgenTestSupport)
