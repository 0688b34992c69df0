// Usage: Interpret FOLDER... Parses texts with ANTLR's own interpreters.
//
// Each folder holds L.g4, P.g4 and `texts`, which has one text a line. It gets
// `trees`, with a line for each text: its tree as llgen-parse prints one, or
// `error`. If ANTLR refuses the grammar, there is no such file.

import java.nio.file.*;
import java.util.*;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

public class Interpret extends BaseErrorListener {
  @Override
  public void syntaxError(Recognizer<?, ?> from, Object token, int line,
                          int column, String message, RecognitionException e) {
    throw new ParseCancellationException();
  }

  static String show(ParseTree node, Grammar parser) {
    if (node instanceof TerminalNode)
      return ((TerminalNode)node).getSymbol().getType() == Token.EOF
          ? ""
          : " \"" + node.getText() + "\"";
    String text = " (" + parser.getRule(((RuleContext)node).getRuleIndex()).name;
    for (int i = 0; i < node.getChildCount(); ++i)
      text += show(node.getChild(i), parser);
    return text + ")";
  }

  // A skipped rule that matches no text makes the lexer go round for ever. Each
  // match marks the stream, so this one gives up after too many marks.
  @SuppressWarnings("deprecation")
  static CharStream bounded(String text) {
    return new ANTLRInputStream(text) {
      int marks = 0;

      @Override
      public int mark() {
        if (++marks > 4 * (text.length() + 2))
          throw new ParseCancellationException();
        return super.mark();
      }
    };
  }

  static String parse(String text, LexerGrammar lexer, Grammar parser) {
    try {
      Lexer source = lexer.createLexerInterpreter(bounded(text));
      source.removeErrorListeners();
      source.addErrorListener(new Interpret());
      // A rule that matches no text can make tokens without end.
      List<Token> tokens = new ArrayList<>();
      for (Token next; (next = source.nextToken()).getType() != Token.EOF;) {
        if (next.getText().isEmpty() || next.getStartIndex() >= text.length())
          return "error";
        tokens.add(next);
      }
      ParserInterpreter run = parser.createParserInterpreter(
          new CommonTokenStream(new ListTokenSource(tokens)));
      run.removeErrorListeners();
      run.addErrorListener(new Interpret());
      return show(run.parse(0), parser).substring(1);
    } catch (ParseCancellationException | EmptyStackException e) {
      return "error";
    }
  }

  public static void main(String[] folders) throws Exception {
    for (String folder : folders) {
      LexerGrammar lexer =
          new LexerGrammar(Files.readString(Path.of(folder, "L.g4")));
      if (lexer.tool.getNumErrors() != 0)
        continue;
      Grammar parser =
          new Grammar(Files.readString(Path.of(folder, "P.g4")), lexer);
      if (parser.tool.getNumErrors() != 0)
        continue;
      List<String> trees = new ArrayList<>();
      try {
        for (String text : Files.readAllLines(Path.of(folder, "texts")))
          trees.add(parse(text, lexer, parser));
      } catch (StackOverflowError e) {
        // Older versions miss a loop whose body can be empty, and recurse.
        continue;
      }
      Files.write(Path.of(folder, "trees"), trees);
    }
  }
}
