llgen_add_parser(calc calc.llg MAIN)
