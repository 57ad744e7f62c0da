"""What the race of docs/race.md found. `make release` writes this file."""

#: The number of annual panels that it rests on.
PANELS = 6
#: By years, and whether in logs: the recommended method, and then those tied with it.
BEST = {
    (4, False): ["sc_diff", "ascm_diff", "combined_panel", "combined"],
    (4, True): ["sc_diff", "combined_panel", "ascm_diff", "combined", "combined_ridge"],
    (10, False): ["sc_diff", "ascm_diff", "combined_panel"],
    (10, True): ["sc_diff", "combined_panel", "ascm_diff"],
    (20, False): ["sc_diff", "ascm_diff", "sdid", "combined_panel"],
    (20, True): ["sc_diff", "ascm_diff", "combined_panel"],
}
#: A poor method's median error over the recommended one's, on the two groups of panels.
POOR = {
    (4, False, "ascm"): (1.2, 1.3),
    (4, False, "sbc"): (1.5, 1.6),
    (4, False, "sc"): (1.5, 1.6),
    (4, True, "ascm"): (1.3, 1.4),
    (4, True, "drift"): (1.4, 2.4),
    (4, True, "sbc"): (1.5, 1.7),
    (4, True, "sc"): (1.7, 1.7),
    (10, False, "sbc"): (1.5, 2.1),
    (10, False, "sbc_direct"): (1.4, 1.5),
    (10, False, "sc"): (1.2, 1.3),
    (10, True, "drift"): (1.6, 3.2),
    (10, True, "sbc"): (1.5, 2.1),
    (10, True, "sbc_direct"): (1.4, 1.5),
    (10, True, "sbc_hp"): (1.2, 1.6),
    (10, True, "sc"): (1.3, 1.4),
    (20, False, "sbc"): (1.6, 3.6),
    (20, False, "sbc_direct"): (1.9, 2.2),
    (20, False, "sbc_hp"): (1.3, 1.8),
    (20, True, "combined"): (1.3, 1.8),
    (20, True, "combined_ridge"): (1.3, 1.8),
    (20, True, "drift"): (1.8, 4.7),
    (20, True, "sbc"): (1.6, 4.2),
    (20, True, "sbc_direct"): (1.8, 2.9),
    (20, True, "sbc_hp"): (1.5, 2.2),
}
