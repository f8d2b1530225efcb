MVN ?= $(if $(shell command -v mvn),mvn,'$(CURDIR)/mvnw') -B -ntp
WEARLINE := bin/wearline
PREFIX ?= /usr/local
WEARLINE_DATA ?= ../shared
BENCH := java -cp 'benchmarks/target/bench.jar:benchmarks/target/lib/*'

.PHONY: build dist install libraries check test check-page check-example cluster-test soak accuracy bench demo demo-live format clean

build:
	$(MVN) -q -Pall -Dmaven.test.skip package
	for runner in direct spark flink; do $(WEARLINE) --build --runner=$$runner || exit; done

# The archive, and a job jar for each engine, in dist/.
dist:
	$(MVN) -q -Pspark,flink,direct,serve,broker,jobs -Dmaven.test.skip package
	bin/dist archive dist

install:
	$(MVN) -q -Pspark,flink,direct,serve,broker -Dmaven.test.skip package
	bin/dist install '$(DESTDIR)$(PREFIX)'

# models and transforms, with sources and Javadoc, in the local Maven repository.
libraries:
	$(MVN) -q -Plibraries -pl transforms -am -Dmaven.test.skip install

# All but the conformance tests. Error Prone and NullAway run in every compilation of the source.
check: check-page
	$(MVN) -q -Pall spotless:check checkstyle:check
	$(MVN) -q -Pall -pl '!conformance' test

test: check-page check-example
	@find . -name surefire-reports -prune -exec rm -r {} +
	$(MVN) -Pall spotless:check checkstyle:check verify
	@bin/skipped-tests

node_modules: package-lock.json
	@if command -v npm > /dev/null; then npm ci --silent && touch node_modules; fi

check-page: node_modules
	@if command -v npm > /dev/null; then npm run --silent check; \
	else echo "Without npm, the page's scripts are not checked."; fi

check-example: libraries
	cd example && rm -rf target && $(MVN) -q compile exec:exec && grep 'pump-2.*heat is 95' target/alerts.txt
	cd example && $(MVN) -q exec:exec -Dmain=LivePumps | grep 'pump-7.*heat is 95'

cluster-test: dist
	for engine in spark flink; do \
	  $(MVN) -q -f conformance/clusters/$$engine dependency:copy-dependencies || exit; done
	$(MVN) -Pall -pl conformance -am verify -Dgroups=cluster -DexcludedGroups=

# Kafka on the public data, repeated kills, all shapes of input, fuzzing, and ten minutes of steady load on each engine.
soak:
	$(MVN) -Pall verify -Dgroups=soak -DexcludedGroups= -Dsurefire.failIfNoSpecifiedTests=false

accuracy: build
	$(BENCH) dev.wearline.bench.accuracy.Accuracy '$(WEARLINE_DATA)'

# ARGS=--help lists the options that select a part.
bench: build
	$(BENCH) dev.wearline.bench.speed.Bench --publicData='$(WEARLINE_DATA)' $(ARGS)

demo-live:
	@bin/demo-live $(or $(RUNNER),flink)

demo:
	@bin/demo $(or $(RUNNER),direct)

format: node_modules
	$(MVN) -q -Pall spotless:apply
	if command -v npm > /dev/null; then npm run --silent format; fi

clean:
	$(MVN) -q -Pall,jobs clean
	rm -rf dist example/target conformance/clusters/*/target out/demo out/demo-live
