//! Written by `tools/cldr_tables.py` from Unicode's CLDR 41 and glibc's list of locales.
//! The data is © 1991-2022 Unicode, Inc.; see `LICENSE-UNICODE`.

/// Rows of a code, a script and a territory, padded with dots and ascending by code. A
/// language's first row is its usual script and territory. If some territories write it
/// in another script, further rows list them, the commonest first.
pub(super) const LANGUAGES: &str = "\
    aa.LatnET. ab.CyrlGE. aceLatnID. achLatnUG. adaLatnGH. adyCyrlRU. ae.AvstIR. aebArabTN. \
    af.LatnZA. afh....... agqLatnCM. agr....PE. ain....... ak.LatnGH. akkXsuxIQ. akz....... \
    ale....... alnLatnXK. altCyrlRU. am.EthiET. an.LatnES. ang....... anp....IN. ar.ArabEG. \
    arcArmiIR. arnLatnCL. aroLatnBO. arp....... arqArabDZ. arsArabSA. arw....... aryArabMA. \
    arzArabEG. as.BengIN. asaLatnTZ. aseSgnwUS. astLatnES. atjLatnCA. av.CyrlRU. avk....... \
    awaDevaIN. ay.LatnBO. ayc....PE. az.LatnAZ. az.ArabIR. az.ArabIQ. az.CyrlRU. ba.CyrlRU. \
    balArabPK. banLatnID. barLatnAT. basLatnCM. baxBamuCM. bbcLatnID. bbjLatnCM. be.CyrlBY. \
    bejArabSD. bemLatnZM. ber....DZ. bewLatnID. bezLatnTZ. bfdLatnCM. bfqTamlIN. bg.CyrlBG. \
    bgnArabPK. bhbDevaIN. bhoDevaIN. bi.LatnVU. bikLatnPH. binLatnNG. bjnLatnID. bkmLatnCM. \
    blaLatnCA. bltTavtVN. bm.LatnML. bn.BengBD. bo.TibtCN. bpyBengIN. bqiArabIR. br.LatnFR. \
    braDevaIN. brhArabPK. brxDevaIN. bs.LatnBA. bssLatnCM. buaCyrlRU. bugLatnID. bumLatnCM. \
    bynEthiER. byvLatnCM. ca.LatnES. cadLatnUS. car....... cay....... cchLatnNG. ccpCakmBD. \
    ce.CyrlRU. cebLatnPH. cggLatnUG. ch.LatnGU. chb....... chg....... chkLatnFM. chmCyrlRU. \
    chn....... choLatnUS. chpLatnCA. chrCherUS. chy....... cicLatnUS. ckbArabIQ. clcLatnCA. \
    cmn....TW. co.LatnFR. copCoptEG. cpsLatnPH. cr.CansCA. crgLatnCA. crhCyrlUA. crj....... \
    crkCansCA. crlCansCA. crm....... crr....... crsLatnSC. cs.LatnCZ. csbLatnPL. cswCansCA. \
    cu.CyrlRU. cv.CyrlRU. cwd....... cy.LatnGB. da.LatnDK. dakLatnUS. darCyrlRU. davLatnKE. \
    de.LatnDE. del....... denLatnCA. dgrLatnCA. din....... djeLatnNE. doiDevaIN. dsbLatnDE. \
    dtpLatnMY. duaLatnCM. dum....... dv.ThaaMV. dyoLatnSN. dyuLatnBF. dz.TibtBT. dzgLatnZZ. \
    ebuLatnKE. ee.LatnGH. efiLatnNG. eglLatnIT. egyEgypEG. ekaLatnZZ. el.GrekGR. elx....... \
    en.LatnUS. enm....... eo.Latn001 es.LatnES. esuLatnUS. et.LatnEE. eu.LatnES. ewoLatnCM. \
    extLatnES. fa.ArabIR. fanLatnGQ. fat....... ff.LatnSN. fi.LatnFI. filLatnPH. fitLatnSE. \
    fj.LatnFJ. fo.LatnFO. fonLatnBJ. fr.LatnFR. frcLatnUS. frm....... fro....... frpLatnFR. \
    frrLatnDE. frsLatnDE. furLatnIT. fy.LatnNL. ga.LatnIE. gaaLatnGH. gagLatnMD. ganHansCN. \
    gayLatnID. gbaLatnZZ. gbzArabIR. gd.LatnGB. gezEthiET. gilLatnKI. gl.LatnES. glkArabIR. \
    gmh....... gn.LatnPY. goh....... gomDevaIN. gonTeluIN. gorLatnID. gotGothUA. grbLatnZZ. \
    grcCprtCY. gswLatnCH. gu.GujrIN. gucLatnCO. gurLatnGH. guzLatnKE. gv.LatnIM. gwiLatnCA. \
    ha.LatnNG. ha.ArabCM. ha.ArabSD. hai....... hakHansCN. hawLatnUS. hax....... hdn....... \
    he.HebrIL. hi.DevaIN. hifLatnFJ. hilLatnPH. hit....... hmn....... hneDevaIN. hnjHmnpUS. \
    ho.LatnPG. hr.LatnHR. hsbLatnDE. hsnHansCN. ht.LatnHT. hu.LatnHU. hup....... hurLatnCA. \
    hy.ArmnAM. hz.LatnNA. ia.Latn001 ibaLatnMY. ibbLatnNG. id.LatnID. ie........ ig.LatnNG. \
    ii.YiiiCN. ik.LatnUS. ike....... ikt....... iloLatnPH. inhCyrlRU. io.Latn001 is.LatnIS. \
    it.LatnIT. iu.CansCA. izhLatnRU. ja.JpanJP. jamLatnJM. jboLatn001 jgoLatnCM. jmcLatnTZ. \
    jpr....... jrb....... jutLatnDK. jv.LatnID. ka.GeorGE. kaaCyrlUZ. kabLatnDZ. kacLatnMM. \
    kajLatnNG. kamLatnKE. kawKawiID. kbdCyrlRU. kbl....... kcgLatnNG. kdeLatnTZ. keaLatnCV. \
    kenLatnCM. kfoLatnCI. kg.LatnCD. kgpLatnBR. khaLatnIN. kho....... khqLatnML. khwArabPK. \
    ki.LatnKE. kiuLatnTR. kj.LatnNA. kk.CyrlKZ. kk.ArabCN. kk.ArabAF. kk.ArabIR. kk.ArabMN. \
    kkjLatnCM. kl.LatnGL. klnLatnKE. km.KhmrKH. kmbLatnAO. kn.KndaIN. ko.KoreKR. koiCyrlRU. \
    kokDevaIN. kosLatnFM. kpeLatnLR. kr.LatnZZ. krcCyrlRU. kriLatnSL. krjLatnPH. krlLatnRU. \
    kruDevaIN. ks.ArabIN. ksbLatnTZ. ksfLatnCM. kshLatnDE. ku.LatnTR. ku.ArabLB. kumCyrlRU. \
    kut....... kv.CyrlRU. kw.LatnGB. kwkLatnCA. ky.CyrlKG. ky.ArabCN. ky.LatnTR. la.LatnVA. \
    ladHebrIL. lagLatnTZ. lahArabPK. lam....... lb.LatnLU. lezCyrlRU. lfn....... lg.LatnUG. \
    li.LatnNL. lijLatnIT. lilLatnCA. liv....... lktLatnUS. lmoLatnIT. ln.LatnCD. lo.LaooLA. \
    lolLatnCD. lou....... lozLatnZM. lrcArabIR. lt.LatnLT. ltgLatnLV. lu.LatnCD. luaLatnCD. \
    lui....... lun....... luoLatnKE. lus....... luyLatnKE. lv.LatnLV. lzhHansCN. lzzLatnTR. \
    madLatnID. mafLatnCM. magDevaIN. maiDevaIN. makLatnID. manLatnGM. manNkooGN. masLatnKE. \
    mdeArabZZ. mdfCyrlRU. mdrLatnID. menLatnSL. merLatnKE. mfeLatnMU. mg.LatnMG. mga....... \
    mghLatnMZ. mgoLatnCM. mh.LatnMH. mhr....RU. mi.LatnNZ. micLatnCA. minLatnID. miq....NI. \
    mjw....IN. mk.CyrlMK. ml.MlymIN. mn.CyrlMN. mn.MongCN. mnc....... mniBengIN. mnwMymrMM. \
    moeLatnCA. mohLatnCA. mosLatnBF. mr.DevaIN. mrjCyrlRU. ms.LatnMY. ms.ArabCC. mt.LatnMT. \
    muaLatnCM. musLatnUS. mwl....... mwrDevaIN. mwvLatnID. my.MymrMM. mye....... myvCyrlRU. \
    mznArabIR. na.LatnNR. nanHansCN. napLatnIT. naqLatnNA. nb.LatnNO. nd.LatnZW. ndsLatnDE. \
    ne.DevaNP. newDevaNP. ng.LatnNA. nhn....MX. nia....... niuLatnNU. njoLatnIN. nl.LatnNL. \
    nmgLatnCM. nn.LatnNO. nnhLatnCM. no.LatnNO. nog....... nonRunrSE. nov....... nqoNkooGN. \
    nr.LatnZA. nsoLatnZA. nusLatnSS. nv.LatnUS. nwc....... ny.LatnMW. nymLatnTZ. nynLatnUG. \
    nyo....... nziLatnGH. oc.LatnFR. oj.CansCA. ojb....... ojc....... ojg....... ojsCansCA. \
    ojw....... okaLatnCA. om.LatnET. or.OryaIN. os.CyrlGE. osaOsgeUS. otaArabZZ. pa.GuruIN. \
    pa.ArabPK. pagLatnPH. palPhliIR. pamLatnPH. papLatnAW. pauLatnPW. pcdLatnFR. pcmLatnNG. \
    pdcLatnUS. pdtLatnCA. peoXpeoIR. pflLatnDE. phnPhnxLB. pi........ pl.LatnPL. pmsLatnIT. \
    pntGrekGR. ponLatnFM. pqmLatnCA. prgLatn001 pro....... ps.ArabAF. pt.LatnBR. qu.LatnPE. \
    qucLatnGT. qugLatnEC. quz....PE. rajDevaIN. rap....... rar....... rgnLatnIT. rhgRohgMM. \
    rifTfngMA. rifLatnNL. rm.LatnCH. rn.LatnBI. ro.LatnRO. rofLatnTZ. rom....... rtmLatnFJ. \
    ru.CyrlRU. rueCyrlUA. rugLatnSB. rup....... rw.LatnRW. rwkLatnTZ. sa.DevaIN. sad....... \
    sahCyrlRU. sam....... saqLatnKE. sasLatnID. satOlckIN. sazSaurIN. sbaLatnZZ. sbpLatnTZ. \
    sc.LatnIT. scnLatnIT. scoLatnGB. sd.ArabPK. sdcLatnIT. sdhArabIR. se.LatnNO. see....... \
    sehLatnMZ. seiLatnMX. sel....... sesLatnML. sg.LatnCF. sgaOgamIE. sgsLatnLT. sh........ \
    shiTfngMA. shnMymrMM. shs....CA. shuArabZZ. si.SinhLK. sidLatnET. sk.LatnSK. sl.LatnSI. \
    slh....... sliLatnPL. slyLatnID. sm.LatnWS. smaLatnSE. smjLatnSE. smnLatnFI. smsLatnFI. \
    sn.LatnZW. snkLatnML. so.LatnSO. sogSogdUZ. sq.LatnAL. sr.CyrlRS. sr.CyrlME. sr.LatnRO. \
    sr.LatnRU. sr.LatnTR. srnLatnSR. srrLatnSN. ss.LatnZA. ssyLatnER. st.LatnZA. stqLatnDE. \
    str....... su.LatnID. sukLatnTZ. susLatnGN. sux....... sv.LatnSE. sw.LatnTZ. swbArabYT. \
    syc....... syrSyrcIQ. szlLatnPL. ta.TamlIN. tce....... tcyKndaIN. te.TeluIN. temLatnSL. \
    teoLatnUG. ter....... tetLatnTL. tg.CyrlTJ. tg.ArabPK. tgx....... th.ThaiTH. the....NP. \
    tht....... ti.EthiET. tigEthiER. tivLatnNG. tk.LatnTM. tklLatnTK. tkrLatnAZ. tl.LatnPH. \
    tlh....... tli....... tlyLatnAZ. tmhLatnNE. tn.LatnZA. to.LatnTO. togLatnMW. tpiLatnPG. \
    tr.LatnTR. truLatnTR. trvLatnTW. trwArabPK. ts.LatnZA. tsdGrekGR. tsi....... tt.CyrlRU. \
    ttm....... tttLatnAZ. tumLatnMW. tvlLatnTV. tw........ twqLatnNE. ty.LatnPF. tyvCyrlRU. \
    tzmLatnMA. udmCyrlRU. ug.ArabCN. ug.CyrlKZ. ug.CyrlMN. ugaUgarSY. uk.CyrlUA. umbLatnAO. \
    unm....US. ur.ArabPK. uz.LatnUZ. uz.ArabAF. uz.CyrlCN. vaiVaiiLR. ve.LatnZA. vecLatnIT. \
    vepLatnRU. vi.LatnVN. vlsLatnBE. vmfLatnDE. vo.Latn001 votLatnRU. vroLatnEE. vunLatnTZ. \
    wa.LatnBE. waeLatnCH. walEthiET. warLatnPH. was....... wbpLatnAU. wo.LatnSN. wuuHansCN. \
    xal....... xh.LatnZA. xmfGeorGE. xogLatnUG. yaoLatnMZ. yapLatnFM. yavLatnCM. ybbLatnCM. \
    yi.Hebr001 yo.LatnNG. yrlLatnBR. yueHantHK. yueHansCN. yuwLatnZZ. za.LatnCN. zap....... \
    zbl....... zeaLatnNL. zen....... zghTfngMA. zh.HansCN. zh.HantTW. zh.HansSG. zh.HantHK. \
    zh.HantMO. zh.HantAU. zh.HantBN. zh.HantGB. zh.HantGF. zh.HantID. zh.HantPA. zh.HantPF. \
    zh.HantPH. zh.HantSR. zh.HantTH. zh.HantUS. zh.HantVN. zu.LatnZA. zun....... zzaLatnTR. ";

/// ISO 15924.
pub(super) const SCRIPTS: &str = "\
    Adlm Aghb Ahom Arab Armi Armn Avst Bali Bamu Bass Batk Beng Bhks Bopo Brah Brai Bugi Buhd \
    Cakm Cans Cari Cham Cher Chrs Copt Cpmn Cprt Cyrl Deva Diak Dogr Dsrt Dupl Egyp Elba Elym \
    Ethi Geor Glag Gong Gonm Goth Gran Grek Gujr Guru Hanb Hang Hani Hano Hans Hant Hatr Hebr \
    Hira Hluw Hmng Hmnp Hrkt Hung Ital Jamo Java Jpan Kali Kana Kawi Khar Khmr Khoj Kits Knda \
    Kore Kthi Lana Laoo Latn Lepc Limb Lina Linb Lisu Lyci Lydi Mahj Maka Mand Mani Marc Medf \
    Mend Merc Mero Mlym Modi Mong Mroo Mtei Mult Mymr Nagm Nand Narb Nbat Newa Nkoo Nshu Ogam \
    Olck Orkh Orya Osge Osma Ougr Palm Pauc Perm Phag Phli Phlp Phnx Plrd Prti Rjng Rohg Runr \
    Samr Sarb Saur Sgnw Shaw Shrd Sidd Sind Sinh Sogd Sogo Sora Soyo Sund Sylo Syrc Tagb Takr \
    Tale Talu Taml Tang Tavt Telu Tfng Tglg Thaa Thai Tibt Tirh Tnsa Toto Ugar Vaii Vith Wara \
    Wcho Xpeo Xsux Yezi Yiii";

/// ISO 3166.
pub(super) const TERRITORIES: &str = "\
    AC AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ \
    BR BS BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CP CR CU CV CW CX CY CZ DE DG DJ DK \
    DM DO DZ EA EC EE EG EH ER ES ET FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR \
    GS GT GU GW GY HK HM HN HR HT HU IC ID IE IL IM IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM \
    KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO MP MQ \
    MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN \
    PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY \
    SZ TA TC TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU \
    WF WS XK YE YT ZA ZM ZW";

/// BCP 47.
pub(super) const VARIANTS: &str = "\
    1606nict 1694acad 1901 1959acad 1994 1996 abl1943 akuapem alalc97 aluku ao1990 aranes \
    arkaika asante auvern baku1926 balanka barla basiceng bauddha biscayan biske bohoric boont \
    bornholm cisaup colb1945 cornu creiss dajnko ekavsk emodeng fonipa fonkirsh fonnapa fonupa \
    fonxsamp gallo gascon grclass grital grmistr hepburn hognorsk hsistemo ijekavsk itihasa \
    ivanchov jauer jyutping kkcor kociewie kscor laukika lemosin lengadoc lipaw luna1918 metelko \
    monoton ndyuka nedis newfound nicard njiva nulik osojs oxendict pahawh2 pahawh3 pahawh4 \
    pamaka peano petr1708 pinyin polyton provenc puter rigik rozaj rumgr scotland scouse simple \
    solba sotav spanglis surmiran sursilv sutsilv synnejyl tarask tongyong tunumiit uccor ucrcor \
    ulster unifon vaidika valencia vallader vecdruka vivaraup wadegile xsistemo";

/// Where Spanish is that of area 419.
pub(super) const LATIN_AMERICA: &str = "\
    AR BO BR BZ CL CO CR CU DO EC GT HN MX NI PA PE PR PY SV US UY VE";
