llgen_add_parser(parse-pascal pascal.llg MAIN)
