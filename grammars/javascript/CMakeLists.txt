llgen_add_parser(parse-javascript javascript.llg MAIN)
