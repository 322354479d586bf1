# Sourced by check and run.

# use_venv NAME puts first on the path a virtual environment that holds
# requirements-NAME.txt. It is kept in the user's cache, until that file changes.
use_venv() {
	local requirements="requirements-$1.txt"
	local venv="${XDG_CACHE_HOME:-$HOME/.cache}/qcompile-ci/python-$1"
	if ! cmp -s "$requirements" "$venv/installed.txt"; then
		python3 -c 'import sys; sys.exit(sys.version_info < (3, 11) and "bench needs Python 3.11 or later")'
		python3 -m venv --clear "$venv"
		"$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile --no-deps -r "$requirements"
		cp "$requirements" "$venv/installed.txt"
	fi
	PATH="$venv/bin:$PATH"
	# Modules are compiled when first imported, and should be only once.
	unset PYTHONDONTWRITEBYTECODE
}
