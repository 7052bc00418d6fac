# The figures and animations of the simulations.


SIMULATION_FIGURES = ["fig3", "fig4", "figS4", "figS5", "figS6", *CORRIDOR_FIGURES]
STORED_CURVES = RESOURCES / "reference_curves.csv"  # stand in for a missing group
ANIMATED = ["hallway", "evacuation", "crossing"]
ANIMATIONS = expand("results/animations/{scenario}.gif", scenario=ANIMATED)


rule fig3:
    """Stills of the five scenarios, from the first seed."""
    input:
        expand("results/simulations/powerlaw/{batch}", batch=PAPER_SCENARIOS),
    output:
        figure("fig3", "Simulations"),
    log:
        "logs/figures/fig3.log",
    benchmark:
        "logs/figures/fig3.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig3"),
    script:
        "../scripts/figures/fig3.py"


rule fig4:
    """E(τ) under the power law and under the distance force, beside people and the law."""
    input:
        people=expand("results/fits/{group}.parquet", group=paper_groups_so_far),
        stored=str(STORED_CURVES),
        energy="results/fits/simulated/paper.parquet",
        numbers="results/fits/simulated/paper.json",
    output:
        figure("fig4", "Simulations"),
    log:
        "logs/figures/fig4.log",
    benchmark:
        "logs/figures/fig4.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        groups=paper_groups_so_far,
        contents=contents([STORED_CURVES]),
        code=code("figures/fig4"),
    script:
        "../scripts/figures/fig4.py"


rule fig_s4:
    """The fundamental diagram, and the power law recovered."""
    input:
        diagram="results/simulations/diagram.parquet",
        energy="results/fits/simulated/paper.parquet",
        numbers="results/fits/simulated/paper.json",
    output:
        figure("figS4", "Simulations"),
    log:
        "logs/figures/figS4.log",
    benchmark:
        "logs/figures/figS4.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig_s4"),
    script:
        "../scripts/figures/fig_s4.py"


rule fig_s5:
    """g(r) in the simulated hallway."""
    input:
        "results/simulations/distances.parquet",
    output:
        figure("figS5", "Simulations"),
    log:
        "logs/figures/figS5.log",
    benchmark:
        "logs/figures/figS5.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig_s5"),
    script:
        "../scripts/figures/fig_s5.py"


rule fig_s6:
    """E(τ) under each of the four models."""
    input:
        energy="results/fits/simulated/paper.parquet",
        numbers="results/fits/simulated/paper.json",
    output:
        figure("figS6", "Simulations"),
    log:
        "logs/figures/figS6.log",
    benchmark:
        "logs/figures/figS6.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/fig_s6"),
    script:
        "../scripts/figures/fig_s6.py"


rule animations:
    """Animate the first seed of some scenarios."""
    input:
        expand("results/simulations/powerlaw/{batch}", batch=ANIMATED),
    output:
        reported(ANIMATIONS, "animations", "Simulations"),
    log:
        "logs/animations.log",
    benchmark:
        "logs/animations.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/animations"),
    script:
        "../scripts/figures/animations.py"
