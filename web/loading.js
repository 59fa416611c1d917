// Shows a notice if the page was opened from disk, or if one of its scripts fails to load.
// build.py puts this script inside the page, so that it runs even when no other file can be loaded.
{
  const { dataset } = document.getElementById("web-loading");
  const noticeFailedScript = ({ target }) => {
    if (target.localName === "script") dataset.state = "failed";
  };
  if (location.protocol === "file:") dataset.state = "disk";
  else addEventListener("error", noticeFailedScript, true);
}
