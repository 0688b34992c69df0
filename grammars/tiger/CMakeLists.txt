llgen_add_parser(parse-tiger tiger.llg MAIN)
