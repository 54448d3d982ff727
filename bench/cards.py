"""Slices the columns of cards.toml out of a file of 80-byte records, and writes them as CSV."""

import csv
import sys

with open(sys.argv[1], encoding="ascii") as cards, open(sys.argv[2], "w", newline="") as out:
    table = csv.writer(out, lineterminator="\n")
    table.writerow(["number", "surname", "trade", "shop", "hours", "pay", "city"])
    while card := cards.read(80):
        table.writerow([
            int(card[0:8]), card[8:24].rstrip(), card[24:38].rstrip(), int(card[38:41]),
            int(card[41:45]), int(card[45:52]), card[52:80].rstrip(),
        ])
