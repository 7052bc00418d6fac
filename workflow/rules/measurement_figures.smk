# The figures of the measurement.

map_scenes = at_hand_among(SETTINGS.figures.map_scenes)


rule fig1:
    """Two example pairs, and g of r and of τ by rate of approach."""
    input:
        "results/examples/paths.parquet",
        "results/energy/outdoor.curves.parquet",
    output:
        figure("fig1", "Measurements"),
    log:
        "logs/figures/fig1.log",
    benchmark:
        "logs/figures/fig1.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig1"),
    script:
        "../scripts/figures/fig1.py"


rule fig2:
    """The energy and its fit, from the raw recordings."""
    input:
        curves=expand("results/fits/{group}.parquet", group=PAPER_GROUPS),
        numbers=expand("results/fits/{group}.json", group=PAPER_GROUPS),
    output:
        figure("fig2", "Measurements"),
    log:
        "logs/figures/fig2.log",
    benchmark:
        "logs/figures/fig2.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        origin="From the raw recordings",
        code=code("figures/fig2"),
    script:
        "../scripts/figures/fig2.py"


use rule fig2 as fig2_published with:
    input:
        curves=expand("results/fits/published/{group}.parquet", group=PAPER_GROUPS),
        numbers=expand("results/fits/published/{group}.json", group=PAPER_GROUPS),
    output:
        figure("fig2_published", "Measurements"),
    log:
        "logs/figures/fig2_published.log",
    benchmark:
        "logs/figures/fig2_published.tsv"
    params:
        origin="From the authors' samples",
        code=code("figures/fig2"),


rule fig_s1:
    """Trajectories, coloured by density."""
    input:
        expand("results/kinematics/{scene}.parquet", scene=map_scenes),
    output:
        figure("figS1", "Measurements"),
    log:
        "logs/figures/figS1.log",
    benchmark:
        "logs/figures/figS1.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        scenes=map_scenes,
        cell=min(SETTINGS.density.cells),
        code=code("figures/fig_s1"),
    script:
        "../scripts/figures/fig_s1.py"


rule fig_s2:
    """g(r) straight ahead, by rate of approach."""
    input:
        "results/energy/outdoor.curves.parquet",
    output:
        figure("figS2", "Measurements"),
    log:
        "logs/figures/figS2.log",
    benchmark:
        "logs/figures/figS2.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig_s2"),
    script:
        "../scripts/figures/fig_s2.py"


rule fig_s3:
    """g(τ) by bearing, and g(r) where τ is undefined."""
    input:
        expand("results/energy/{group}.curves.parquet", group=PAPER_GROUPS),
    output:
        figure("figS3", "Measurements"),
    log:
        "logs/figures/figS3.log",
    benchmark:
        "logs/figures/figS3.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig_s3"),
    script:
        "../scripts/figures/fig_s3.py"


rule groups:
    """Every group's g, E and fit side by side."""
    input:
        energies=expand("results/energy/{group}.parquet", group=whole_groups),
        curves=expand("results/fits/{group}.parquet", group=whole_groups),
        numbers=expand("results/fits/{group}.json", group=whole_groups),
    output:
        figure("groups", "Measurements"),
    log:
        "logs/figures/groups.log",
    benchmark:
        "logs/figures/groups.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig_groups"),
    script:
        "../scripts/figures/fig_groups.py"
