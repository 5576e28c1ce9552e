# By page of the manual and by example: the citations, headings, entries and footnotes printed.
bibfiles:
- - '[1]'
  - '[1] Ruth van der Berg, Tide Club, and Jan Müller. “Growth of Laminaria under CO2”. In: Cold Seas (May 2020).'
biblatex:
- - Holm (2004)
  - (see Brandt 2019, p. 22)
  - References¶
  - Brandt, S. (2019). Why is the ebb so long? Estuaries and Shallow Seas Letters 6, pp. 20–24.
  - 'Holm, I. (2004). High Water. A History of Tide Tables. 2nd ed. Bergen: Heron Press.'
choosing-a-style:
- - (Holm 2004; Okafor and Reyes 2017)
  - References¶
  - 'Holm, I. (2004). High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press.'
  - 'Okafor, C. and Reyes, M. J. (2017). Harmonic Analysis for Harbours. Coastal Handbooks 12. Lagos and London: Alder & Rowan.'
citations:
- - '[1, 2]'
  - Brandt [3]
  - References¶
  - '[1] Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
  - '[2] Chidi Okafor and María José Reyes. Harmonic Analysis for Harbours. Coastal Handbooks 12. Lagos and London: Alder & Rowan, 2017.'
  - '[3] Søren Brandt. “Why is the ebb so long?” In: Estuaries and Shallow Seas Letters 6 (2019), pages 20–24.'
- - Holm (2004, pp. 41–44)
  - (but see Brandt 2019, ch. 2, note 7)
  - 'Søren Brandt. “Why is the ebb so long?” In: Estuaries and Shallow Seas Letters 6 (2019), pages 20–24.'
  - 'Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
- - (van der Linde et al., 2021)
  - van der Linde et al. (2021)
  - Van der Linde et al. (2021)
  - van der Linde, Adeyemi, and Kowalska (2021)
  - (van der Linde, Adeyemi, & Kowalska, 2021)
  - van der Linde et al., 2021
  - Holm
  - '2004'
  - High water
  - Heron Press
  - 'Holm, I. (2004). High water: A history of tide tables (2nd ed.). Heron Press'
  - 'Holm, I. (2004). High water: A history of tide tables (2nd ed.). Heron Press.'
  - van der Linde, F., Adeyemi, T., & Kowalska, Z. (2021). Tide and surge at ninety gauges. Proceedings of the Ninth Meeting on Sea Defences, 55–68. https://example.org/sea-defences/2021/55
- - (1, 2 and 3)
  - '[1] Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
  - '[2] Chidi Okafor and María José Reyes. Harmonic Analysis for Harbours. Coastal Handbooks 12. Lagos and London: Alder & Rowan, 2017.'
  - '[3] Maja Lindqvist. Mud. London: Alder & Rowan, 2011.'
footnotes:
- - '[1]'
  - '[2]'
  - Lindqvist[3]
  - '[4]'
  - 'Ingrid Holm. High Water. A History of Tide Tables. 2nd ed. Bergen: Heron Press, 2004, p. 12.'
  - Ibid., p. 41.
  - 'Maja Lindqvist. Mud. London: Alder & Rowan, 2011.'
  - Holm, High Water, p. 5.
- - Okafor and Reyes[1]
  - '[2]'
  - Okafor, C., & Reyes, M. J. (2017). Harmonic analysis for harbours. Alder & Rowan.
  - Ibid., p. 30.
- - 'See Søren Brandt. “Why is the ebb so long?” In: Estuaries and Shallow Seas Letters 6 (2019), pp. 20–24, p. 21, and for doubts ibid., p. 24.'
  - 'Søren Brandt. “Why is the ebb so long?” In: Estuaries and Shallow Seas Letters 6 (2019), pp. 20–24, p. 21'
  - ibid., p. 24
- - '[1]'
  - '[2]'
  - List of Abbreviations¶
  - HL Eze, Chen. Harbour Log. 1987.
  - Chen Eze. Harbour Log. 1987 (henceforth cited as HL), p. 3.
  - HL, p. 9.
foreign-styles:
- - 1,2
  - References¶
  - 1. Brandt, S. Flood dominance and the M4 overtide. Estuaries and Shallow Seas 41, 113–131 (2019).
  - 2. Okafor, C. & Reyes, M. J. Harmonic Analysis for Harbours. (Alder & Rowan, Lagos; London, 2017).
- - '[1]'
  - References¶
  - '[1] S. Brandt, Estuaries and Shallow Seas Letters 6, 20 (2019).'
index:
- - Holm (2004)
  - (see Brandt, 2019, p. 22)
  - References¶
  - Brandt, S. (2019). Why is the ebb so long? Estuaries and Shallow Seas Letters, 6, 20–24.
  - 'Holm, I. (2004). High water: A history of tide tables (2nd ed.). Heron Press.'
languages:
- - '[1]'
  - Literatur¶
  - '[1] Yuki Ito und Jean-Luc Fontaine. „Burial and vigour in Ammophila arenaria“. In: Plants That Build Land. Herausgegeben von Maja Lindqvist und Amos Whitlock Jr. Bergen: Heron Press, 2015, Seiten 77–102.'
lists:
- - '[1, 2]'
  - References¶
  - '[1] Maja Lindqvist. Mud. London: Alder & Rowan, 2011.'
  - '[2] Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
- - '[1] Chidi Okafor and María José Reyes. Harmonic Analysis for Harbours. Coastal Handbooks 12. Lagos and London: Alder & Rowan, 2017.'
  - '[2] Maja Lindqvist. Mud. London: Alder & Rowan, 2011.'
- - '2020'
  - Theses
  - '[1] Aiko Nakamura. “The limits of vertical accretion in salt marshes”. PhD thesis. University of the Lakes, 2020.'
  - '2019'
  - Articles
  - '[2] Søren Brandt. “Flood dominance and the M4 overtide”. In: Estuaries and Shallow Seas 41.2 (March 2019), pages 113–131.'
  - '[3] Søren Brandt. “Why is the ebb so long?” In: Estuaries and Shallow Seas Letters 6 (2019), pages 20–24.'
output:
- - '[1]'
  - '[1] Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
recipes:
- - '[1] Élise Moreau, Noor Patel, Chen Wei, Anton Quist, et al. “Ten years of foredune growth, seen by LiDAR”. In: Journal of Windblown Things 42.3 (2023), pages 209–230.'
  - '[2] Coastal Survey Group. The State of the Shore. Technical report 22-04. Institute of Salt and Light, 2022.'
  - '[3] Femke van der Linde, Tunde Adeyemi, and Zofia Kowalska. “Tide and surge at ninety gauges”. In: Proceedings of the Ninth Meeting on Sea Defences. 2021, pages 55–68.'
refsections:
- - '[1]'
  - '[Hol04, Lin11]'
  - For the aside¶
  - '[Hol04] Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
  - '[Lin11] Maja Lindqvist. Mud. London: Alder & Rowan, 2011.'
  - For the chapter¶
  - '[1] Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
- - '[1, 2]'
  - '[1] Chen Eze. Harbour log. 1987.'
  - '[2] A letter from the harbour master, 2 May 1988.'
standard-styles:
- - (Brandt, 2019; Okafor & Reyes, 2017)
  - References¶
  - Brandt, S. (2019). Flood dominance and the M4 overtide. Estuaries and Shallow Seas, 41(2), 113–131. https://doi.org/10.5555/ess.2019.0113
  - Okafor, C., & Reyes, M. J. (2017). Harmonic analysis for harbours. Alder & Rowan.
styles:
- - '[1]'
  - References¶
  - '[1] Brandt, S. Why is the ebb so long? In: Estuaries and Shallow Seas Letters 6 (2019), 20–24.'
- - '[Holm, 2004; Okafor and Reyes, 2017]'
  - 'Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
  - 'Chidi Okafor and María José Reyes. Harmonic Analysis for Harbours. Coastal Handbooks 12. Lagos and London: Alder & Rowan, 2017.'
writing-a-style:
- - '[2, 1]'
  - References¶
  - '[1] Søren Brandt. Why is the ebb so long? 2019.'
  - '[2] Ingrid Holm. High Water. 2004.'
- - '[1, 2]'
  - References¶
  - '[1] S. Brandt. Why is the ebb so long? Estuaries and Shallow Seas Letters 6 (2019), 20–24.'
  - '[2] I. Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
- - (Brandt 2019; Holm 2004)
  - References¶
  - 'BRANDT S. “Why is the ebb so long?” In: Estuaries and Shallow Seas Letters 6 (AD 2019), at 20–24.'
  - 'HOLM I. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, AD 2004.'
- - ⟨WHY | HIG⟩
  - References¶
  - 'WHY Søren Brandt. “Why is the ebb so long?” In: Estuaries and Shallow Seas Letters 6 (2019), pages 20–24.'
  - 'HIG Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
- - '[1, 2]'
  - 2004 and 2018
  - '[1] Ingrid Holm. High Water. A History of Tide Tables. 2nd edition. Bergen: Heron Press, 2004.'
  - '[2] Bisi Oyelaran. A field key to marsh grasses. June 2, 2018. URL: https://example.org/marsh-key (visited on 05/17/2024).'
