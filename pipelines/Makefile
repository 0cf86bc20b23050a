# Two genomes to alignments, chains, nets and a report. orthoweave-genomes(7) is the guide.
#   make -j -f pipelines/Makefile TARGET=human.fa QUERY=mouse.fa OUT=human.mouse

PRESET ?= auto
OUT ?= orthoweave-results

MAKEFLAGS += --no-builtin-rules
SHELL := bash
unsafe := ' " \ $$ ` ; : & | < > ( ) [ ] { } * ? % = \#
refuse_unsafe = $(if $(strip $(foreach c,$(unsafe),$(findstring $c,$2))$(word 2,$2)),$(error $1: Make cannot take a path \
    with a blank or any of $(unsafe) in it; link to it from a plainer one, or use the Snakefile))
$(call refuse_unsafe,the folder of this Makefile,$(abspath $(MAKEFILE_LIST)))
$(foreach name,TARGET QUERY OUT TARGET_REPEATS QUERY_REPEATS SCORES,\
    $(call refuse_unsafe,$(name),$(value $(name)))$(call refuse_unsafe,$(name),$(abspath $($(name)))))
$(foreach name,TARGET QUERY,$(if $($(name)),,$(error give $(name)=FILE; see orthoweave-genomes(7))))
$(foreach name,TARGET QUERY TARGET_REPEATS QUERY_REPEATS,$(if $($(name)),$(if $(wildcard $($(name))),,$(error $(name): there is no $($(name))))))

out := $(abspath $(OUT))
work := $(out)/work
step := @$(dir $(abspath $(MAKEFILE_LIST)))step.sh $(out)
export THREADS MEMORY

results := all.axt.gz best.axt.gz stats.tsv all.chain.gz
nets := target.net.gz query.net.gz liftover.chain.gz syntenic.chain.gz reciprocal-best.chain.gz net.maf.gz
.PHONY: all plan
all: $(addprefix $(out)/,report.html dropped.bed $(results) $(nets))

plan: $(work)/jobs.tsv
	@awk '{ $$1 = ""; print }' $<

# A group of settings is a file, which is written again only when they change. A stamp tells of a file that
# has been replaced, even by an older one.
quoted = '$(subst ','\'',$1)'
pair = $(call quoted,$1=$(strip $2))
stamp = $(call pair,stamp,$(if $(wildcard $1),$(shell stat -L -c %s-%Y -- $(wildcard $1))))
name_of = $(firstword $(subst ., ,$(notdir $1)))
genome = $(call pair,file,$(abspath $1)) $(call pair,repeats,$(abspath $2)) $(call pair,strip_flags,$(value STRIP_FLAGS)) $(call stamp,$1 $2)
settings.target := $(call genome,$(TARGET),$(TARGET_REPEATS))
settings.query := $(call genome,$(QUERY),$(QUERY_REPEATS))
settings.scoring := $(call pair,preset,$(PRESET)) $(call pair,scores,$(or $(abspath $(wildcard $(SCORES))),$(SCORES))) \
    $(call pair,seed_flags,$(value SEED_FLAGS)) $(call stamp,$(SCORES))
settings.split := $(call pair,split,$(SPLIT)) $(call pair,shards,$(SHARDS))
settings.inner := $(call pair,inner_flags,$(value INNER_FLAGS))
settings.chains := $(call pair,chain_flags,$(value CHAIN_FLAGS))
settings.nets := $(call pair,net_flags,$(value NET_FLAGS)) $(call pair,target_name,$(or $(value TARGET_NAME),$(call name_of,$(TARGET)))) \
    $(call pair,query_name,$(or $(value QUERY_NAME),$(call name_of,$(QUERY))))
groups := target query scoring split inner chains nets
changed := $(foreach group,$(groups),$(shell printf '%s\n' $(settings.$(group)) | cmp -s - $(work)/settings/$(group) || echo $(group)))

$(addprefix $(work)/settings/,$(groups)): $(work)/settings/%:
	$(step) settings $* $(settings.$*)
.PHONY: force
$(addprefix $(work)/settings/,$(changed)): force

$(work)/checked: $(addprefix $(work)/settings/,$(groups))
	$(step) check

genomes := $(work)/target.searched.owg $(work)/query.searched.owg
$(genomes): $(work)/%.searched.owg: $(work)/settings/% | $(work)/checked
	$(step) genome $*

$(work)/flags: $(genomes) $(work)/settings/scoring | $(work)/checked
	$(step) scoring

$(work)/jobs.tsv: $(work)/flags $(work)/settings/split | $(work)/checked
	$(step) plan

# The jobs are known only once the plan is made, so a second make runs them.
ifndef planned
$(work)/all.ows: $(work)/jobs.tsv force | $(work)/checked
	+@[[ ! -f $< ]] || $(MAKE) -s --no-print-directory -f $(abspath $(MAKEFILE_LIST)) planned=yes $@
else
jobs = $(shell awk '$$1 == "jobs" && $$2 == "$1" { print "$(work)/$1/" $$3 ".ows" }' $(work)/jobs.tsv)

$(call jobs,search): $(work)/search/%.ows: $(work)/flags
	$(step) search $*

$(work)/found.ows: $(call jobs,search) $(work)/jobs.tsv
	$(step) gather

$(call jobs,align): $(work)/align/%.ows: $(work)/found.ows $(work)/settings/inner
	$(step) align $*

$(work)/all.ows: $(call jobs,align)
	$(step) merge
endif

$(out)/all.axt.gz: $(work)/all.ows
	$(step) all

$(out)/best.axt.gz $(out)/stats.tsv $(work)/best.ows &: $(work)/all.ows
	$(step) best

$(out)/all.chain.gz $(work)/chains.ows &: $(work)/all.ows $(work)/settings/chains
	$(step) chains

$(addprefix $(out)/,$(nets)) &: $(work)/chains.ows $(work)/settings/nets
	$(step) nets

$(work)/control: $(work)/flags
	$(step) control

$(out)/report.html $(out)/dropped.bed &: $(addprefix $(out)/,$(results) $(nets)) $(work)/best.ows $(work)/control
	$(step) report
