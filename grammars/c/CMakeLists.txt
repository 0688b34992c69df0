llgen_add_parser(parse-c c.llg MAIN)
