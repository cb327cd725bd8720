import type { Random } from "../../base/random.ts";
import { MATHEMATICS } from "./formulas.ts";
import { expand, type Grammar, spellings } from "./grammar.ts";
import type { Language } from "./questions.ts";

const ENGLISH: Grammar = {
  ...MATHEMATICS,
  thing: spellings`
    answer | angle | area | value | graph | sum | ratio | square | line | function | speed | mass | volume | radius | price
    equation | matrix | height | weight | journey | box | pattern | prize | quotient | vector | limit | proof | average`,
  quality: spellings`
    equal | even | odd | positive | negative | zero | larger | smaller | correct | wrong | fixed | unknown | parallel | exact
    prime | finite | the same | just right | quite low | very high`,
  action: spellings`Find | Check | Draw | Solve | Measure | Explain | Write | Compare | Use | Keep | Guess | Justify | Halve | Look at | Verify`,
  link: spellings`So | Then | Hence | Because | If | Now | Thus | But | Since | Yes, | Also, | Only | Usually`,
  unit: spellings`cm | kg | km/h | m | hours | days | points | litres`,
  sentence: spellings`
    The <thing> is <quality>. | <action> the <thing> of the <thing>. | <link> the <thing> must be <quality>
    <link> its <thing> is <number> <unit>. | Is the <thing> <quality>? | <action> each <thing> (see page <lead><digit>)
    Step <lead>: the <thing> and the <thing> are <quality> | About <lead><digit>% of the <thing> isn't <quality>!
    Question <lead><capital>; <quality> <thing>`,
};

const CHINESE: Grammar = {
  ...MATHEMATICS,
  thing: spellings`
    面积 | 周长 | 体积 | 速度 | 角度 | 半径 | 斜率 | 概率 | 质量 | 温度 | 价格 | 高度 | 距离 | 时间 | 平均数 | 最大值 | 定义域 | 对称轴
    压强 | 电流 | 浓度 | 效率 | 利润 | 人数`,
  owner: spellings`三角形 | 长方形 | 这个函数 | 圆柱 | 直线 | 甲车 | 物体 | 溶液 | 抛物线 | 第二组 | 每个零件 | 水池 | 梯形 | 数列`,
  quality: spellings`相等 | 不变 | 增大 | 减小 | 为零 | 是正数 | 不存在 | 符合题意 | 无法确定 | 越来越高 | 成正比例 | 比原来少`,
  link: spellings`所以 | 因为 | 由题意得 | 如果 | 那么 | 综上所述， | 由图可知， | 显然 | 经检验， | 根据定理，`,
  action: spellings`求 | 计算 | 比较 | 测量 | 画出 | 估计 | 讨论 | 证明 | 观察`,
  unit: spellings`米 | 千克 | 厘米 | 小时 | 元 | 平方米 | 个 | 分钟`,
  sentence: spellings`
    <link><owner>的<thing><quality>。 | 答：<owner>的<thing>是<number><unit>。 | 先<action><thing>，再<action><thing>
    解：设<owner>的<thing>为x<unit> | <owner>的<thing>、<thing>都<quality>吗？ | 第<lead>步：<action><owner>的<thing>`,
};

export const inventSentence = (language: Language, random: Random): string =>
  expand("<sentence>", language === "zh" ? CHINESE : ENGLISH, random);
