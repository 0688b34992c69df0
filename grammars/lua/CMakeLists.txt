llgen_add_parser(parse-lua lua.llg MAIN)
