llgen_add_parser(parse-python python.llg MAIN)
