# The target verification at a size that only shows that it runs.
verification: {seeds: 1, cases: [rimea_1, rimea_6]}
