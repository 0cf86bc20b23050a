# Two genomes to alignments, chains, nets and a report. orthoweave-genomes(7) is the guide.
#   make -j -f pipelines/Makefile TARGET=human.fa QUERY=mouse.fa OUT=human.mouse

OUT ?= orthoweave-results

MAKEFLAGS += --no-builtin-rules --no-print-directory
SHELL := bash
makefile := $(abspath $(lastword $(MAKEFILE_LIST)))
here := $(dir $(makefile))
out := $(abspath $(OUT))
work := $(out)/work
export THREADS MEMORY

unsafe := ' " \ $$ ` ; : & | < > ( ) [ ] { } * ? % = \#
refuse_unsafe = $(if $(strip $(foreach c,$(unsafe),$(findstring $c,$2))$(word 2,$2)),$(error $1: Make cannot take a path \
    with a blank or any of $(unsafe) in it; link to it from a plainer one, or use orthoweave align))
$(call refuse_unsafe,the folder of this Makefile,$(abspath $(MAKEFILE_LIST)))

ifeq ($(MAKECMDGOALS),help)
.PHONY: help
help:
	@cat $(here)make-help.txt
else

inputs := TARGET QUERY TREE TARGET_REPEATS QUERY_REPEATS GENES
$(foreach name,OUT SCORES $(inputs),\
    $(call refuse_unsafe,$(name),$(value $(name)))$(call refuse_unsafe,$(name),$(abspath $($(name)))))
$(foreach file,$(value QUERIES),$(call refuse_unsafe,QUERIES,$(file)))
$(foreach name,TARGET $(if $(QUERIES),,QUERY),$(if $($(name)),,$(error give $(name)=FILE; see orthoweave-genomes(7))))
$(foreach name,$(inputs),$(if $($(name)),$(if $(wildcard $($(name))),,$(error $(name): there is no $($(name))))))

quoted = '$(subst ','\'',$1)'
given := $(foreach name,$(shell $(here)describe.sh $(out) names),$(call quoted,$(name)=$(value $(name))))
describe = $(here)describe.sh $(out) $1 $(given)

ifndef phase
# The outermost make only takes the folder's lock. The jobs are known once the plan is made, so one make runs up
# to the plan, and another does the rest.
goals := $(or $(MAKECMDGOALS),all)
phases := $(MAKE) -f $(makefile) phase=plan planned && $(MAKE) -f $(makefile) phase=rest $(goals)
.PHONY: $(goals) run
$(goals): run ; @:
run:
	+@$(call describe,check) && source $(here)lock.sh && lock_folder $(out) && $(phases)
else

# Each job is one word, "step:job:needs:makes", with commas between its files.
jobs := $(shell $(call describe,jobs) | cut -f 1,2,4,5 | tr -s ' \t' ',:')
comma := ,
field = $(word $1,$(subst :, ,$2))
files = $(addprefix $(out)/,$(subst $(comma), ,$(call field,$1,$2)))
made := $(foreach job,$(jobs),$(call files,4,$(job)))

.PHONY: all plan planned force
all: $(filter-out $(work)/%,$(made)) $(work)/checked ; @:
planned: $(filter $(work)/jobs.tsv,$(made)) ; @:
plan: $(work)/jobs.tsv
	@awk '{ $$1 = ""; print }' $<

define rule
$(call files,4,$1) &: $(call files,3,$1) | $(if $(filter check:%,$1),,$(work)/checked)
	@$(here)step.sh $(out) $(call field,1,$1) $(filter-out -,$(call field,2,$1))
endef
$(foreach job,$(jobs),$(eval $(call rule,$(job))))

$(addprefix $(work)/settings/,$(shell $(call describe,changed))): $(work)/settings/%: force
	@mapfile -t lines < <($(call describe,settings) | sed -n 's/^$*\t//p') && $(here)step.sh $(out) settings $* "$${lines[@]}"

endif
endif
