# The inputs of the race, the coverage, the published studies and the paper.


def race_files(race):
    """The bundled files of the panels that this protocol runs."""
    panels = race.panels(CONFIG.horse_race.panels) if CONFIG.horse_race else []
    return shipped(*(bundled_path(panel.dataset) for panel in panels))


def panel_file(name):
    return shipped(*(bundled_path(panel.dataset) for panel in protocol.panels([name])))


def published_at_hand(wildcards):
    return status.runnable(CONFIG.published_studies, found())


def published_sources(wildcards):
    return {study.data: CONFIG.sources[study.data] for study in published_at_hand(wildcards)}


def published_files(wildcards):
    """The copies that the download stage accepted. Their content decides on a rerun."""
    return {
        f"data_{name}": ancient(shipped(place.path))
        for name, source in published_sources(wildcards).items()
        for place in local.places(source, local.RAW) + local.latest_places(source, local.RAW)
        if place.label == found()[name]["source"]
    }


def paper_tables():
    if PAPER_NEEDS is None or "values" in PAPER_NEEDS:
        return {**tables(*LAYOUTS), "values": "results/values.json"}
    return tables(*(name for name in PAPER_NEEDS if name in LAYOUTS))


def paper_figures(wildcards):
    """Those of a study that does not run are left out."""
    if PAPER_NEEDS is None:
        return all_figures(wildcards)
    return [path for path in map(catalogue.pdf, PAPER_NEEDS) if path in all_figures(wildcards)]
