"""PyInstaller's own hook, less the unused plug-ins, so that their libraries are never collected either."""

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

from bundling.trim import keeps_plugin

hiddenimports, binaries, datas = add_qt6_dependencies(__file__)
binaries = [(source, folder) for source, folder in binaries if "plugins" not in folder or keeps_plugin(source)]
