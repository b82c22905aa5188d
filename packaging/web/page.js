// What ui/window/page.h declares, for Emscripten to link. The work is done by the page, in site/host.js.
addToLibrary({
  pageFillScreen__proxy: 'sync',
  pageFillScreen: (filled) => Module.host.fillScreen(filled),

  pageAddress__proxy: 'sync',
  pageAddress__deps: ['$stringToUTF8'],
  pageAddress: (text, room) => stringToUTF8(location.origin + location.pathname, text, room),

  pageShowFragment__proxy: 'sync',
  pageShowFragment: (fragment) => Module.host.showFragment(UTF8ToString(fragment)),

  pagePickFile__proxy: 'sync',
  pagePickFile: (extensions) => Module.host.pickFile(UTF8ToString(extensions)),

  pageDownload__proxy: 'sync',
  pageDownload: (name, bytes, size) => Module.host.download(UTF8ToString(name), HEAPU8.slice(bytes, bytes + size)),

  $zoneFormats: {},
  pageOffsetOfZone__deps: ['$zoneFormats'],
  pageOffsetOfZone: (zone, seconds) => {
    const timeZone = UTF8ToString(zone);
    zoneFormats[timeZone] ??= new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    const offset = /([+-])(\d\d):(\d\d)/.exec(zoneFormats[timeZone].format(1000 * seconds));
    return offset ? (offset[1] + '60') * (60 * offset[2] + Number(offset[3])) : 0;
  },
});
