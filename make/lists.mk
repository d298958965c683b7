# The lists of node types and writers, from their definitions.

define list_rule
$(BUILD)/$(2).c: $(call find,$(3),*.c) $(call remember,sources,$(CORE_SOURCES))
	@names=$$$$(sed -n 's/^const struct $(1) \([a-z_0-9]*\) = .*/\1/p' $$(filter %.c,$$^) | sort); { \
	echo '#include "$(3:core/%=%)/list.h"'; printf 'extern const struct $(1) %s;\n' $$$$names; \
	echo 'const struct $(1) *const $(2)[] = {'; printf '&%s,\n' $$$$names; echo 'NULL};'; } >$$@
$(BUILD)/$(2).o: $(BUILD)/$(2).c
	@$(COMPILE) -c $$< -o $$@
$(CORE): $(BUILD)/$(2).o
endef

$(eval $(call list_rule,pt_node_type,pt_node_types,core/nodes))
$(eval $(call list_rule,pt_writer,pt_writers,core/bake/writers))
