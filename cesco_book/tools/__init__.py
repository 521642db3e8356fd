"""What is run on notebooks: the `cesco` command, the site's build, grading and tidying."""
