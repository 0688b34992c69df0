"""Usage: nest.py DEPTH BEFORE OPENER INSIDE CLOSER AFTER"""
import sys

depth, before, opener, inside, closer, after = sys.argv[1:]
sys.stdout.write(
    before + opener * int(depth) + inside + closer * int(depth) + after)
