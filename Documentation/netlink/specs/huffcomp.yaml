# SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause)
---
name: huffcomp
protocol: genetlink-legacy
version: 1
uapi-header: huffcomp.h
kernel-policy: per-op

doc: |
  Settings, statistics and Huffman tables of the huffcomp page compressor.
  A privileged operation needs CAP_SYS_ADMIN in the initial user namespace. The
  admin-perm flag would mean CAP_NET_ADMIN, so no operation has it.
  uapi/huffcomp.h lists the errors.

c-family-name: huffcomp-genl-name
c-version-name: huffcomp-genl-version
max-by-define: true
cmd-cnt-name: --huffcomp-cmd-count

definitions:
  -
    name: code-name-size
    type: const
    value: 16
    doc: Room for the name of a code, including its NUL.
  -
    name: code-symbols
    type: const
    value: 256
    doc: The number of symbols in a code.
  -
    name: max-buckets
    type: const
    value: 256
    doc: The most buckets that a histogram can have.

attribute-sets:
  -
    name: huffcomp
    doc: The top level of every message.
    enum-name: huffcomp-attr
    name-prefix: huffcomp-a-
    attr-cnt-name: --huffcomp-a-count
    attributes:
      -
        name: version
        type: string
        doc: The module's release.
      -
        name: variant
        type: string
        doc: The instructions in use, such as portable, avx2 or neon.
      -
        name: level
        type: u32
        doc: The compression level, from 0 to level-max.
      -
        name: level-max
        type: u32
        doc: The highest level.
      -
        name: timing
        type: u32
        doc: 1 if calls are timed, 0 if not.
        checks:
          max: 1
      -
        name: code-max-bits
        type: u32
        doc: The longest code length allowed.
      -
        name: custom-codes
        type: u32
        doc: How many codes differ from their built-in lengths.
      -
        name: holders
        type: u32
        doc: References to the algorithm from zram devices and zswap pools.
      -
        name: compress
        type: nest
        nested-attributes: stats
        doc: The counters of compression.
      -
        name: decompress
        type: nest
        nested-attributes: stats
        doc: The counters of decompression.
      -
        name: code
        type: nest
        nested-attributes: code
        multi-attr: true
        doc: One Huffman code.
      -
        name: decode-errors
        type: u32
        doc: Blocks that did not decode since the module was loaded.
      -
        name: layout
        type: string
        doc: How blocks hold their codewords, which is lanes or planes.
  -
    name: code
    doc: One canonical Huffman code. Both attributes are required.
    enum-name: huffcomp-code-attr
    name-prefix: huffcomp-a-code-
    attr-cnt-name: --huffcomp-a-code-count
    attributes:
      -
        name: name
        type: string
        doc: >-
          The stream that the code is for. Names may differ between releases.
        checks:
          max-len: 15
      -
        name: lengths
        type: binary
        doc: >-
          The length in bits of each symbol's codeword, a byte each, from 1 to
          code-max-bits. The code must be complete.
        checks:
          exact-len: 256
  -
    name: stats
    doc: The counters of one direction, over all CPUs.
    enum-name: huffcomp-stats-attr
    name-prefix: huffcomp-a-stats-
    attr-cnt-name: --huffcomp-a-stats-count
    attributes:
      -
        name: pad
        type: pad
      -
        name: calls
        type: u64
        doc: All calls, whatever their result.
      -
        name: bytes-in
        type: u64
        doc: Bytes given to the calls that succeeded.
      -
        name: bytes-out
        type: u64
        doc: Bytes that those calls produced.
      -
        name: errors
        type: u64
        doc: Calls that failed, not counting no-fit.
      -
        name: no-fit
        type: u64
        doc: Calls to compress whose output did not fit the caller's buffer.
      -
        name: mode
        type: nest
        nested-attributes: counter
        multi-attr: true
        doc: Blocks made, by mode. Only for compression.
      -
        name: cause
        type: nest
        nested-attributes: counter
        multi-attr: true
        doc: Errors by cause. Only for decompression.
      -
        name: sizes
        type: nest
        nested-attributes: histogram
        doc: The lengths in bytes of the blocks made. Only for compression.
      -
        name: latency
        type: nest
        nested-attributes: histogram
        doc: >-
          The nanoseconds taken by the calls made while timing was 1, but for
          those in latency-max-level.
      -
        name: latency-max-level
        type: nest
        nested-attributes: histogram
        doc: The same for the highest level. Only for compression.
  -
    name: counter
    doc: A counter that names itself.
    enum-name: huffcomp-counter-attr
    name-prefix: huffcomp-a-counter-
    attr-cnt-name: --huffcomp-a-counter-count
    attributes:
      -
        name: pad
        type: pad
      -
        name: name
        type: string
        doc: Names may differ between releases.
      -
        name: value
        type: u64
  -
    name: histogram
    doc: A histogram.
    enum-name: huffcomp-histogram-attr
    name-prefix: huffcomp-a-histogram-
    attr-cnt-name: --huffcomp-a-histogram-count
    attributes:
      -
        name: pad
        type: pad
      -
        name: sum
        type: u64
        doc: The sum of all samples.
      -
        name: bucket
        type: nest
        nested-attributes: bucket
        multi-attr: true
        doc: Every bucket, in rising order.
  -
    name: bucket
    doc: One bucket of a histogram.
    enum-name: huffcomp-bucket-attr
    name-prefix: huffcomp-a-bucket-
    attr-cnt-name: --huffcomp-a-bucket-count
    attributes:
      -
        name: pad
        type: pad
      -
        name: limit
        type: u64
        doc: The largest sample that belongs here. The last bucket has none.
      -
        name: samples
        type: u64
        doc: Samples above the previous bucket's limit and up to this one's.

operations:
  enum-name: huffcomp-cmd
  name-prefix: huffcomp-cmd-
  list:
    -
      name: get-info
      doc: Read the version and the settings.
      attribute-set: huffcomp
      do:
        reply:
          attributes:
            - version
            - variant
            - level
            - level-max
            - timing
            - code-max-bits
            - custom-codes
            - holders
            - decode-errors
            - layout
    -
      name: set
      doc: Privileged. Change the level, timing or both.
      attribute-set: huffcomp
      do:
        request:
          attributes:
            - level
            - timing
    -
      name: get-stats
      doc: Privileged. Read the counters.
      attribute-set: huffcomp
      do:
        reply: &stats-reply
          attributes:
            - compress
            - decompress
    -
      name: reset-stats
      doc: Privileged. Read the counters and clear them, in one step.
      attribute-set: huffcomp
      do:
        reply: *stats-reply
    -
      name: get-tables
      doc: Read every code in use.
      attribute-set: huffcomp
      do:
        reply:
          attributes:
            - code
    -
      name: load-tables
      doc: >-
        Privileged. Use these codes, and built-in ones for the rest. The tables
        cannot change while there are holders.
      attribute-set: huffcomp
      do:
        request:
          attributes:
            - code
    -
      name: reset-tables
      doc: Privileged. Return to the built-in tables, if there are no holders.
      attribute-set: huffcomp
      do: {}
