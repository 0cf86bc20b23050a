cores: all
restart-times: 2
# A new release of the pipeline is no reason to do finished work again.
rerun-triggers: [mtime, params, input]
# A killed run leaves Snakemake's lock and its marks of unfinished jobs behind. The Snakefile has a lock of its own.
nolock: true
rerun-incomplete: true
