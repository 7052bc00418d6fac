# The standard cases of RiMEA and IMO, with every built-in model. Not part of the default.

STANDARD_CASES = given(sorted(RESOURCES.glob("verification/*.yaml")))


rule standard_cases:
    """Run each case with every model and seed, and run its control."""
    input:
        STANDARD_CASES,
    output:
        "results/tables/verification_runs.csv",
    log:
        "logs/standard_cases.log",
    benchmark:
        "logs/standard_cases.tsv"
    conda:
        ENVIRONMENT
    threads: 8
    resources:
        runtime=60,
    params:
        cases=SETTINGS.verification.cases,
        models=PLAIN["models"],
        seeds=seeds(SETTINGS.verification.seeds),
        contents=contents(STANDARD_CASES),
        code=code("simulation/standard_cases"),
    script:
        "../scripts/simulation/standard_cases.py"


rule verification:
    """Which model passes which standard case, as a table and a page. Not part of the default."""
    input:
        runs=rules.standard_cases.output[0],
        cases=STANDARD_CASES,
        templates=TEMPLATES,
    output:
        table="results/tables/verification.csv",
        page=reported("results/verification.html", "verification", "Floors"),
    log:
        "logs/verification.log",
    benchmark:
        "logs/verification.tsv"
    conda:
        ENVIRONMENT
    params:
        settings={
            "verification": PLAIN["verification"],
            "simulations": {"first_seed": SETTINGS.simulations.first_seed},
            "models": PLAIN["models"],
        },
        contents=contents(STANDARD_CASES + TEMPLATES),
        code=code("simulation/verification"),
    script:
        "../scripts/simulation/verification.py"
