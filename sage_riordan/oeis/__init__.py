"""
Whole entries of the OEIS. The files, in the order in which an entry passes them:

- ``records`` reads the fields of an entry, and ``prose`` takes the blocks and remarks off its lines;
- ``entry_statements`` parses a line, and gives its names their meaning;
- ``sequence_readings``, ``array_readings`` and ``transforms`` find the values that a line may define;
- ``entry_definitions`` chooses the line that defines the entry, and ``library`` looks up other entries;
- ``line_verdicts`` holds each line against the entry, and ``doubts`` keeps a misreading from becoming a charge;
- ``additions`` finds what the entry lacks, and ``report`` and ``report_formats`` show the outcome;
- ``isolation`` and ``batches`` check many entries, each within its limits.
"""
