cores: all
restart-times: 2
# A killed run leaves its lock and its marks of unfinished jobs behind.
nolock: true
rerun-incomplete: true
