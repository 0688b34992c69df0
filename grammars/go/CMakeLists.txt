llgen_add_parser(parse-go go.llg MAIN)
