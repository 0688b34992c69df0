llgen_add_parser(desk desk.llg MAIN)
