import sys
from pathlib import Path

# In a checkout, run the code that lies beside this file, whichever copy is installed.
SOURCE = Path(workflow.basedir) / "src"
if (SOURCE / "fso_outage").is_dir():
    sys.path.insert(0, str(SOURCE))

from fso_outage.pipeline.session import start

PLAN, ORDERS, RUN = start(workflow)
CONFIG = PLAN.config
ENVIRONMENT = str(Path(workflow.basedir) / "workflow" / "envs" / "environment.yaml")


wildcard_constraints:
    figure="[a-z0-9_]+",
    chunk=r"\d+",


rule all:
    input:
        PLAN.results,
        PLAN.figures("pdf"),
        "results/provenance.json",
        "report.html",
        PLAN.study_outputs,
    localrule: True


include: "workflow/rules/parameters.smk"
include: "workflow/rules/evaluation.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/optimisation.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/beyond.smk"
include: "workflow/rules/review.smk"
include: "workflow/rules/studies.smk"
