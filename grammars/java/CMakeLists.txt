llgen_add_parser(parse-java java.llg MAIN)
