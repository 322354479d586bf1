"""Times qcompile beside other tools, on the same inputs. Run it with bench/run."""
