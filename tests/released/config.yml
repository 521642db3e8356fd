# docs/site.md explains how the book is built.
title: Las ecuaciones planetarias de Lagrange | Lagrange's planetary equations
author: cesco-lib
only_build_toc_files: true
exclude_patterns: [".*", assignments, benchmarks, cesco_lib, dist, docs, tests, venv]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: remove

parse:
  myst_enable_extensions: [dollarmath]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false

sphinx:
  extra_extensions: [cesco_lib.site]
  config:
    html_theme: cesco
    html_use_index: false
    include_patterns: ["chapters/*.ipynb"]
    myst_dmath_double_inline: true
    nb_merge_streams: true
    numfig: false
    smartquotes_action: q
