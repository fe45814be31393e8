// A workspace's submission.zip.
#pragma once

// For a machine without the marking commands, which alone know what is marked. It writes a new zip
// of the whole of src/ and shaders/, and lists it.
void submit_pack_whole_folders(const char *workspace, const char *zip);

// That zip becomes the locked workspace's. One that is there is kept, unless this wrote it.
void submit_keep(const char *workspace, const char *zip);
