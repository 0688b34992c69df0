llgen_add_parser(parse-modula2 modula2.llg MAIN)
