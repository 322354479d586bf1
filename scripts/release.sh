#!/usr/bin/env bash
# Builds an archive for each system and processor, and their checksums, in dist/.
#
#   scripts/release.sh [VERSION]     the default is from git describe
set -euo pipefail
cd "$(dirname "$0")/.."

version=${1:-$(git describe --tags --always --dirty)}
if [[ $# -gt 1 || ! $version =~ ^[0-9A-Za-z][0-9A-Za-z.+_-]*$ ]]; then
	echo "usage: $0 [VERSION], where VERSION is such as v1.2.0" >&2
	exit 2
fi
if ! command -v zip >/dev/null; then
	echo "$0 needs zip, for the Windows archives" >&2
	exit 1
fi

# Nothing reaches dist/ until every archive is whole.
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/archives"

# copy_licences copies the licence of every module in the binary to a folder.
copy_licences() {
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/qcompile | sort -u |
		while read -r module folder; do
			mkdir -p "$1/$module"
			find "$folder" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
				-exec install -m 644 {} "$1/$module" \;
		done
}

export CGO_ENABLED=0
for system in linux darwin windows; do
	for processor in amd64 arm64; do
		export GOOS=$system GOARCH=$processor
		name="qcompile-$version-$system-$processor"
		echo "$name" >&2
		mkdir "$stage/$name"
		go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/qcompile
		git ls-files -z README.md 'LICEN[CS]E*' docs | tar -c --null -T - -f - | tar -x -C "$stage/$name" -f -
		copy_licences "$stage/$name/third-party"
		if [ "$system" = windows ]; then
			(cd "$stage" && zip -qr "archives/$name.zip" "$name")
		else
			tar -czf "$stage/archives/$name.tar.gz" -C "$stage" "$name"
		fi
	done
done

checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
(cd "$stage/archives" && "${checksum[@]}" qcompile-* >SHA256SUMS)
mkdir -p dist
mv "$stage"/archives/* dist/
