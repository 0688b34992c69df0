llgen_add_parser(parse-json json.llg MAIN)
